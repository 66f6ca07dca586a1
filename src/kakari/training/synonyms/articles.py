"""Pair two outlets' articles by headline, and then their sentences (the paper's section 3)."""

import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.protocol.errors import InputError
from kakari.text.splitting import split_text
from kakari.text.tables import read_json_records

_LEAST_M1, _LEAST_M2 = 0.3, 0.35
_ALPHA = 0.5  # the two outlets' shares in a proper noun's IDF
_DATE = re.compile(r"(\d{4})(?:[-/.年](\d\d?)[-/.月](\d\d?)|(\d\d)(\d\d))(?!\d)")

Noun = tuple[str, str]  # its lemma, and "place", "name" or "" for a common noun
Nouns = Counter[Noun]


class Article(NamedTuple):
    day: date
    headline: Nouns
    sentences: list[tuple[str, Nouns]]

    @property
    def nouns(self) -> Nouns:
        return sum((nouns for _, nouns in self.sentences), self.headline)


def read_articles(path: Path) -> Iterator[Article]:
    for place, record in read_json_records(path):
        try:
            yield _article(record)
        except ValueError as error:
            raise InputError(f"{place}: {error}") from error


def _article(record: object) -> Article:
    if not isinstance(record, dict) or not all(isinstance(record.get(key), str) for key in ("headline", "body")):
        raise ValueError("an article is a JSON object with the strings date, headline and body")
    if not (day := _DATE.match(unicodedata.normalize("NFKC", str(record.get("date"))).strip())):
        raise ValueError(f"the date {record.get('date')!r} does not start with the year, as in 2007-09-01")
    sentences = [sentence["text"] for sentence in split_text(record["body"], "auto")]
    headline = next(split_text(record["headline"], "line"))["text"][:2000]
    return Article(date(*map(int, filter(None, day.groups()))), _nouns(headline), [(s, _nouns(s)) for s in sentences])


def _nouns(text: str) -> Nouns:
    return Counter(
        (token["lemma"], "place" if "地名" in token["pos"] else "name" if "固有名詞" in token["pos"] else "")
        for token in shared_tokenizer()(text)
        if token["pos"].startswith("名詞")
    )


def pair_sentences(ours: Sequence[Article], theirs: Sequence[Article]) -> Iterator[tuple[str, str]]:
    idfs = [_idf(outlet) for outlet in (ours, theirs)]

    def weight(noun: Noun) -> float:
        return max(1, _ALPHA * idfs[0](noun) + (1 - _ALPHA) * idfs[1](noun)) if noun[1] else 1

    for one, other in pair_articles(ours, theirs):
        scored = _overlaps([n for _, n in one.sentences], [n for _, n in other.sentences], weight, _LEAST_M2)
        yield from ((one.sentences[i][0], other.sentences[j][0]) for i, j in _one_to_one(scored))


def pair_articles(ours: Sequence[Article], theirs: Sequence[Article]) -> Iterator[tuple[Article, Article]]:
    """Look-alike headlines from different regions are kept apart by their names, and by pairing one to one."""
    days: defaultdict[date, tuple[list[Article], list[Article]]] = defaultdict(lambda: ([], []))
    for side, outlet in enumerate((ours, theirs)):
        for article in outlet:
            days[article.day][side].append(article)
    for left, right in days.values():
        scored = []
        for m1, i, j in _overlaps([a.headline for a in left], [a.headline for a in right], lambda _: 1, _LEAST_M1):
            one, other = left[i].nouns, right[j].nouns
            if not (
                _are_elsewhere(left[i].headline, right[j].headline, one, other)
                or _are_elsewhere(one, other, one, other)
            ):
                scored.append((m1 + (one & other).total() / max(one.total(), other.total()), i, j))
        yield from ((left[i], right[j]) for i, j in _one_to_one(scored))


def _are_elsewhere(one: Nouns, other: Nouns, one_whole: Nouns, other_whole: Nouns) -> bool:
    """Both name places, or both people, and neither article ever mentions the other's."""
    for kind in "place", "name":
        ours, theirs = ({noun for noun in nouns if noun[1] == kind} for nouns in (one, other))
        if ours and theirs and ours.isdisjoint(other_whole) and theirs.isdisjoint(one_whole):
            return True
    return False


def _idf(outlet: Sequence[Article]) -> Callable[[Noun], float]:
    """Equation 2."""
    holding = Counter(noun for article in outlet for noun in article.nouns)
    return lambda noun: math.log(len(outlet) / max(holding[noun], 1))


def _overlaps(
    left: Sequence[Nouns], right: Sequence[Nouns], weight: Callable[[Noun], float], least: float
) -> Iterator[tuple[float, int, int]]:
    """M1, or with weights M2 (equations 1 and 4). An inverted index offers only pairs that share a noun."""
    index: defaultdict[Noun, list[int]] = defaultdict(list)
    for j, nouns in enumerate(right):
        for noun in nouns:
            index[noun].append(j)
    sizes = [[sum(weight(noun) * count for noun, count in nouns.items()) for nouns in side] for side in (left, right)]
    for i, nouns in enumerate(left):
        shared: defaultdict[int, float] = defaultdict(float)
        for noun, count in nouns.items():
            for j in index.get(noun, ()):
                shared[j] += weight(noun) * min(count, right[j][noun])
        overlaps = ((total / max(sizes[0][i], sizes[1][j]), i, j) for j, total in shared.items())
        yield from (overlap for overlap in overlaps if overlap[0] >= least)


def _one_to_one(scored: Iterable[tuple[float, int, int]]) -> Iterator[tuple[int, int]]:
    taken_left, taken_right = set(), set()
    for _, i, j in sorted(scored, reverse=True):
        if i not in taken_left and j not in taken_right:
            taken_left.add(i)
            taken_right.add(j)
            yield i, j
