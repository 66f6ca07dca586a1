"""UniDic's accent types, and its rules for what conjugation and combination do to them."""

import re
from functools import lru_cache
from struct import Struct

_NUMBERS = re.compile(r"-?\d+")
_MOST_LISTED = 62

# What a word does to the nucleus of the words before it: (keeps it, moves it to their end, and by how much further).
_Effect = tuple[int, int, int]
_KEEP, _FLATTEN = (1, 0, 0), (0, 0, 0)
_EFFECTS = Struct("6q")


@lru_cache(maxsize=1 << 12)
def own_accent(length: int, accent_types: str, modification: str) -> int:
    """The nucleus of a word of `length` moras when it stands alone."""
    accent = int(accent_types.partition(",")[0] or 0)
    if modification:
        kind, shift = [*map(int, _NUMBERS.findall(modification)), 0][:2]
        if kind == 1 or (kind == 2 and not accent):
            accent = length - shift
        elif kind == 4 and accent > 1:
            accent -= shift
    return min(max(accent, 0), length)


@lru_cache(maxsize=1 << 10)
def listed_accents(accent_types: str) -> int:
    """A bit for each nucleus that UniDic allows."""
    return sum({1 << int(number) for number in _NUMBERS.findall(accent_types) if 0 <= int(number) <= _MOST_LISTED})


@lru_cache(maxsize=1 << 13)
def effects(pos_before: str, combination_before: str, pos: str, combination: str, own: int) -> bytes:
    """On a phrase that is flat so far, and on one that is not, as six 64-bit integers."""
    if_flat = if_accented = _KEEP
    if pos_before == "接頭辞":
        if_flat = if_accented = _at(own or 1) if own or combination_before == "P2" else _FLATTEN
    elif combination.startswith("C"):
        by_type = {"C1": _at(own) if own else _FLATTEN, "C2": _at(1), "C3": _at(0), "C4": _FLATTEN}
        if_flat = if_accented = by_type.get(combination, _KEEP)
    elif "%" in combination:
        if_flat, if_accented = _of_function_word(combination, pos_before)
    elif not pos.startswith("助") and own:
        if_flat = if_accented = _at(own)
    return _EFFECTS.pack(*if_flat, *if_accented)


def _of_function_word(combination: str, pos_before: str) -> tuple[_Effect, _Effect]:
    host = "動詞" if "動詞" in pos_before else "形容詞" if "形容詞" in pos_before else "名詞"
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


def _at(shift: int) -> _Effect:
    return 0, 1, shift
