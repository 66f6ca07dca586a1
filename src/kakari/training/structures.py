"""Predicate-argument structures that the parser is sure of (Kawahara and Kurohashi, 3.1).

Millions are counted, so each is one string: the predicate, then `case word` pairs, between tabs.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from kakari.models.grammar.links import Link
from kakari.models.parsed import Parsed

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
    if link.kind == "relative" and parsed.phrases[link.argument].case == "ノ":
        return False
    return link.kind != "bare" and parsed.confidence[link.through] >= CONFIDENCE


def reliable_structures(parsed: Parsed, links: Mapping[int, Sequence[Link]]) -> Iterator[str]:
    phrases = parsed.phrases
    for predicate, candidates in links.items():
        words: dict[str, str] = {}
        for link in candidates:
            if is_reliable(parsed, link):
                words[link.case or link.kind] = phrases[link.argument].word
                if link.case and link.through == predicate - 1:
                    words[_CLOSEST] = link.case
                    owner = link.argument - 1
                    if owner >= 0 and phrases[owner].case == "ノ" and parsed.bunsetsu[owner]["head"] == link.argument:
                        words["ノ"] = phrases[owner].word
        if words and phrases[predicate].predicate:
            yield "\t".join([phrases[predicate].frame_key, *(f"{case} {word}" for case, word in words.items())])
