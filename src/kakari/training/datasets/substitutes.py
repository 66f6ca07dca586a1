"""Words with what can stand in their place: judged in context, or listed out of it."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from kakari.models.synonyms.constructions import CONSTRUCTIONS
from kakari.models.synonyms.uses import MOST_RELATIONS, Use
from kakari.models.synonyms.words import Word
from kakari.protocol.errors import unknown_name
from kakari.text.tables import read_rows

COLUMNS = ["word", "kind", "conjugation", "construction", "before", "after", "relations", "fit", "unfit", "suggested"]


class LabelledUse(NamedTuple):
    use: Use
    verdicts: dict[str, bool]  # by lemma, for the candidates that the labeller was shown
    suggested: list[str]  # what else would fit, in the labeller's view


def read_substitutes(paths: Iterable[Path]) -> Iterator[LabelledUse]:
    """Lists have spaces between their items, and a relation is written ヲ:書類."""
    for path in paths:
        for row in read_rows(path):
            if row.cells != COLUMNS:
                try:
                    yield _labelled(row.cells)
                except ValueError as error:
                    raise row.error(error) from error


def read_substitute_lists(paths: Iterable[Path]) -> Iterator[tuple[str, set[str]]]:
    """A word, and what people would put in its place."""
    for path in paths:
        for row in read_rows(path):
            if len(row.cells) != 2:
                raise row.error("expected a word, a tab, and its substitutes with spaces between them")
            yield row.cells[0], set(row.cells[1].split())


def _labelled(cells: list[str]) -> LabelledUse:
    if not COLUMNS.index("fit") < len(cells) <= len(COLUMNS):
        raise ValueError(f"expected the tab-separated columns {', '.join(COLUMNS)}")
    lemma, kind, conjugation, construction, before, after, relations, fit, unfit, suggested, *_ = *cells, "", ""
    if kind not in CONSTRUCTIONS:
        raise ValueError(unknown_name("kind", kind, list(CONSTRUCTIONS)))
    if construction not in CONSTRUCTIONS[kind]:
        raise ValueError(unknown_name("construction", construction, list(CONSTRUCTIONS[kind])))
    related = tuple(relation.partition(":")[::2] for relation in relations.split()[:MOST_RELATIONS])
    verdicts = dict.fromkeys(fit.split(), True) | dict.fromkeys(unfit.split(), False)
    use = Use(Word(lemma, kind, conjugation), construction, before, after, related)
    return LabelledUse(use, verdicts, suggested.split())
