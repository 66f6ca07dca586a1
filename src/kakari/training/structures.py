"""Predicate-argument structures that the parser is sure of (Kawahara and Kurohashi, 3.1).

Millions are counted, so each is one string: the predicate, then `case word` pairs, between tabs.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kakari.models.grammar.cases import NO
from kakari.models.grammar.links import Link
from kakari.training.analysis import Parsed

CONFIDENCE = 0.95
TOPIC, RELATIVE = "topic", "relative"  # stand for the case where no particle shows it
_CLOSEST = "*"


class Structure(NamedTuple):
    predicate: str
    overt: dict[str, str]  # words by case
    closest: str | None  # the case just before the predicate
    topic: str | None
    relative: str | None


def read_structure(record: str) -> Structure:
    predicate, *pairs = record.split("\t")
    words = dict(pair.split(" ", 1) for pair in pairs)
    closest, topic, relative = words.pop(_CLOSEST, None), words.pop(TOPIC, None), words.pop(RELATIVE, None)
    return Structure(predicate, words, closest, topic, relative)


def is_reliable(parsed: Parsed, link: Link) -> bool:
    # In 焼いた魚の骨 the clause could modify either noun, however sure the parser is.
    if link.kind == "relative" and parsed.phrases[link.argument].case == NO:
        return False
    return link.kind != "bare" and parsed.confidence[link.through] >= CONFIDENCE


def reliable_structures(parsed: Parsed) -> Iterator[str]:
    for index, links in parsed.links.items():
        predicate = parsed.phrases[index]
        words = _words_by_case(parsed, index, links) if predicate.predicate else {}
        if words:
            yield "\t".join([predicate.frame_key, *(f"{case} {word}" for case, word in words.items())])


def _words_by_case(parsed: Parsed, predicate: int, links: Sequence[Link]) -> dict[str, str]:
    phrases = parsed.phrases
    words: dict[str, str] = {}
    for link in links:
        if not is_reliable(parsed, link):
            continue
        words[link.case or link.kind] = phrases[link.argument].word
        if link.case and link.through == predicate - 1:
            words[_CLOSEST] = link.case
            owner = link.argument - 1  # 経緯の, in 経緯の説明を求める
            if owner >= 0 and phrases[owner].case == NO and parsed.bunsetsu[owner]["head"] == link.argument:
                words[NO] = phrases[owner].word
    return words
