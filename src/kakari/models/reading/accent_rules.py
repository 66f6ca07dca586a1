"""UniDic's accent types, and its rules for what conjugation and combination do to them."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from kakari.models.morphology.tokenizer import Entry
from kakari.text.kana import moras

WEAK_MORAS = ("ー", "ン", "ッ")  # cannot carry the nucleus
_NUMBERS = re.compile(r"-?\d+")


@lru_cache(maxsize=1 << 14)
def own_accent(entry: Entry) -> tuple[int, int]:
    """The word's length in moras, and its nucleus when it stands alone."""
    length, accent = len(moras(entry.pronunciation)), int(entry.accent.partition(",")[0] or 0)
    if entry.modification:
        kind, shift = [*map(int, _NUMBERS.findall(entry.modification)), 0][:2]
        if kind == 1 or (kind == 2 and not accent):
            accent = length - shift
        elif kind == 4 and accent > 1:
            accent -= shift
    return length, min(max(accent, 0), length)


def combined_accent(entries: Sequence[Entry]) -> int:
    """The nucleus of these words said as one phrase."""
    length, accent = own_accent(entries[0])
    for before, entry in pairwise(entries):
        own_length, own = own_accent(entry)
        if before.pos == "接頭辞":
            accent = length + own if own else length + 1 if before.combination == "P2" else 0
        elif entry.combination.startswith("C"):
            by_type = {"C1": length + own if own else 0, "C2": length + 1, "C3": length, "C4": 0}
            accent = by_type.get(entry.combination, accent)
        elif "%" in entry.combination:
            accent = _after_function_word(entry.combination, before.pos, length, accent)
        elif not entry.pos.startswith("助") and own:
            accent = length + own
        length += own_length
    return min(max(accent, 0), length)


def _after_function_word(combination: str, pos_before: str, length: int, accent: int) -> int:
    host = "動詞" if "動詞" in pos_before else "形容詞" if "形容詞" in pos_before else "名詞"
    rule = re.search(rf"{host}%F(\d)(?:@(-?\d+))?(?:,(-?\d+))?", combination)
    if rule is None:
        return accent
    moved, otherwise = (length + int(number or 0) for number in rule.groups()[1:])
    flat_or_not = {"2": (moved, accent), "3": (0, moved), "4": (moved, moved), "5": (0, 0), "6": (moved, otherwise)}
    return flat_or_not.get(rule[1], (0, accent))[bool(accent)]
