"""UniDic's accent types, and its rules for what conjugation and combination do to them."""

import re
from functools import lru_cache
from typing import NamedTuple

from kakari.models.grammar.lexemes import Lexeme

_NUMBERS = re.compile(r"-?\d+")

# The kinds of word that the rules tell apart, as the word before another.
HOSTS = _NOUN, _VERB, _ADJECTIVE, _PREFIX, _ACCENTING_PREFIX = "名詞", "動詞", "形容詞", "接頭辞", "接頭辞 P2"


class Effect(NamedTuple):
    """What a word does to the nucleus of the words before it. If it neither keeps nor moves it, they become flat."""

    keeps: bool
    moves: bool  # to their end
    shift: int  # and this many moras further


_KEEP, _FLATTEN = Effect(True, False, 0), Effect(False, False, 0)


@lru_cache(maxsize=2**12)
def own_accent(length: int, accent_types: str, modification: str) -> int:
    """The nucleus of a word of `length` moras when it stands alone."""
    accent = int(accent_types.partition(",")[0] or 0)
    if modification:  # such as M4@1
        kind, shift = [*map(int, _NUMBERS.findall(modification)), 0][:2]
        if kind == 1 or (kind == 2 and not accent):
            accent = length - shift
        elif kind == 4 and accent > 1:
            accent -= shift
    return min(max(accent, 0), length)


def listed_accents(accent_types: str) -> list[int]:
    """Each nucleus that UniDic allows."""
    return [int(number) for number in _NUMBERS.findall(accent_types)]


def host_kind(lexeme: Lexeme) -> str:
    """Which of `HOSTS` a word is to the next."""
    if lexeme.pos == "接頭辞":
        return _ACCENTING_PREFIX if lexeme.combination == "P2" else _PREFIX
    if _VERB in lexeme.pos:
        return _VERB
    return _ADJECTIVE if _ADJECTIVE in lexeme.pos else _NOUN


def effects(host: str, is_function_word: bool, combination: str, accent: int) -> tuple[Effect, Effect]:
    """A word's effect after such a host: on a phrase that is flat so far, and on one that is not."""
    if host in (_PREFIX, _ACCENTING_PREFIX):
        effect = _at(accent or 1) if accent or host == _ACCENTING_PREFIX else _FLATTEN
    elif combination.startswith("C"):
        by_type = {"C1": _at(accent) if accent else _FLATTEN, "C2": _at(1), "C3": _at(0), "C4": _FLATTEN}
        effect = by_type.get(combination, _KEEP)
    elif "%" in combination:
        return _of_function_word(combination, host)
    else:
        effect = _at(accent) if accent and not is_function_word else _KEEP
    return effect, effect


def _of_function_word(combination: str, host: str) -> tuple[Effect, Effect]:
    """The same for a particle or auxiliary, which has a rule for each host, such as 動詞%F2@0."""
    rule = re.search(rf"{host}%F(\d)(?:@(-?\d+))?(?:,(-?\d+))?", combination)
    if rule is None:
        return _KEEP, _KEEP
    moved, otherwise = (_at(int(number or 0)) for number in rule.groups()[1:])
    by_type = {
        "2": (moved, _KEEP),
        "3": (_FLATTEN, moved),
        "4": (moved, moved),
        "5": (_FLATTEN, _FLATTEN),
        "6": (moved, otherwise),
    }
    return by_type.get(rule[1], (_KEEP, _KEEP))


def _at(shift: int) -> Effect:
    return Effect(False, True, shift)
