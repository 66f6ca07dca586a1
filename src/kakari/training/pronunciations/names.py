"""From ENAMDICT: the likeliest reading of each name that MeCab would get wrong.

ENAMDICT has no frequencies, so it vouches for itself: 大谷 is おおたに because the longer names that hold it say so.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

from kakari.corpus.progress import progress
from kakari.models.morphology.pronunciations import Entry, Kind
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.text.kana import KANJI, to_katakana
from kakari.training.datasets.edict import Headword

_SPELLING = re.compile("[一-鿿々][一-鿿々ヶケノツのつ]{0,6}[一-鿿々]")
_KANA = re.compile("[ァ-ヶー]+")
_KINDS = {"s": Kind.SURNAME} | dict.fromkeys("gmf", Kind.GIVEN_NAME)
_WORTH_OF_A_SIGHTING = 4.0  # against the logarithms of how usual its first and last kana are
_TRUST_IN_UNIDIC = 2  # sightings

Names = Mapping[str, Mapping[tuple[Kind, str], bool]]  # by spelling, kind and reading: whether it is a whole person
Sightings = Counter[tuple[str, str, bool]]


def names_of(headwords: Iterable[Headword]) -> Names:
    names: defaultdict[str, dict[tuple[Kind, str], bool]] = defaultdict(dict)
    for word in headwords:
        kana = to_katakana(word.reading)
        if _SPELLING.fullmatch(word.spelling) and KANJI.match(word.spelling) and _KANA.fullmatch(kana):
            for tag in word.tags:
                names[word.spelling][_KINDS.get(tag, Kind.PROPER_NOUN), kana] = "h" in word.tags
    return names


def misread_names(names: Names, sightings: Sightings) -> Iterator[tuple[str, Entry]]:
    ends = _ends(names)
    for spelling, listed in progress(names.items(), "names"):
        lexemes = [lexeme for _, _, lexeme in shared_tokenizer().entries(spelling)]
        known = "".join(lexeme.kana for lexeme in lexemes)
        if len(lexemes) == 1 and known:
            continue
        opening = lexemes[0].kana if len(lexemes[0].surface) > 1 else known  # the 清水 of 清水寺
        best: dict[Kind, tuple[float, str]] = {}
        for kind, kana in listed:
            trust = _TRUST_IN_UNIDIC * ((kana == known) + bool(opening and kana.startswith(opening)))
            seen = sightings[spelling, kana, kind != Kind.PROPER_NOUN] + trust
            usual = sum(math.log(ends[kind, end]) for end in _ends_of(spelling, kana))
            score = _WORTH_OF_A_SIGHTING * math.log1p(seen) + usual
            best[kind] = max(best.get(kind, (-math.inf, "")), (score, kana))
        if any(kana != known for _, kana in best.values()):
            yield from ((spelling, Entry(kind, kana)) for kind, (_, kana) in best.items())


def common_surnames(
    usual: Iterable[tuple[str, str]], names: Names, sightings: Sightings
) -> Iterator[tuple[str, Entry]]:
    """Each with its `usual` reading, unless ENAMDICT's people bear another far more often."""
    for spelling, kana in usual:
        seen: dict[str, float] = {other: sightings[spelling, other, True] for _, other in names.get(spelling, ())}
        seen[kana] = 2 * seen.get(kana, 0) + 1.5
        yield spelling, Entry(Kind.COMMON_SURNAME, max(seen, key=seen.__getitem__))


def sightings_of(names: Names) -> Sightings:
    """How many longer names begin or end with each spelling and reading, and whether they are people's."""
    sightings = Sightings()
    for spelling, listed in names.items():
        for cut in range(2, len(spelling)):
            for part, holds in (spelling[:cut], str.startswith), (spelling[-cut:], str.endswith):
                for kana in {kana for _, kana in names.get(part, ())}:
                    for (_, whole), is_person in listed.items():
                        if holds(whole, kana):
                            sightings[part, kana, is_person] += 1
    return sightings


def _ends(names: Names) -> Counter[tuple[Kind, str]]:
    return Counter(
        (kind, end) for spelling, listed in names.items() for kind, kana in listed for end in _ends_of(spelling, kana)
    )


def _ends_of(spelling: str, kana: str) -> tuple[str, str]:
    """Its first kanji with its first two kana, and its last with its last two."""
    return f"{spelling[0]}{kana[:2]}", f"{kana[-2:]}{spelling[-1]}"
