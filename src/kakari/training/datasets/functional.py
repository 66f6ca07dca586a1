"""Labelled sentences: marked up in plain text, or implied by UD Japanese's long-unit words."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from kakari.models.functional.derivation import expand_choices
from kakari.protocol import FunctionalExpression
from kakari.protocol.errors import InputError
from kakari.text.tables import read_rows
from kakari.training.datasets import conllu

_MARK = re.compile(r"[\[［]([^\[\]<>［］＜＞]+)[\]］]|[<＜]([^\[\]<>［］＜＞]+)[>＞]")
_WRITTEN_WEIGHT = 2  # an example written to make a point outweighs one that merely occurred
# The treebank marks these by what stands beside them, whatever their usage.
_NOT_BY_USAGE = {"ために", "ための", "為に", "為の", "際に", "しかない", "という"}


class Mark(NamedTuple):
    start: int
    end: int
    is_functional: bool

    def is_met_by(self, expressions: Sequence[FunctionalExpression]) -> bool:
        covering = (e for e in expressions if e["start"] <= self.start and self.end <= e["end"])
        return any(e["usage"] == "functional" for e in covering) == self.is_functional


class Labelled(NamedTuple):
    text: str
    marks: list[Mark]
    weight: float = 1
    place: str = ""  # where somebody wrote it, to tell them of a mark that cannot be used


def read_labelled(path: Path) -> list[Labelled]:
    sentences = _read_conllu(path) if ".conllu" in path.suffixes else list(_read_marked(path))
    if not sentences:
        raise InputError(f"{path}: no example")
    return sentences


def _read_marked(path: Path) -> Iterator[Labelled]:
    for row in read_rows(path):
        sentences = list(expand_choices(" ".join(row.cells)))
        for sentence in sentences:
            text, marks = "", []
            for index, part in enumerate(_MARK.split(sentence)):
                if part and index % 3:
                    marks.append(Mark(len(text), len(text) + len(part), is_functional=index % 3 == 1))
                text += part or ""
            if not marks:
                raise row.error("nothing is marked: write [functional usage] or <content usage>")
            yield Labelled(text, marks, _WRITTEN_WEIGHT / len(sentences) ** 0.5, row.place)


def _read_conllu(path: Path) -> list[Labelled]:
    """A form that is one compound particle or auxiliary somewhere is content usage where it is not."""
    sentences = list(map(_long_unit_words, conllu.read_rows(path)))
    forms = {text[start:end] for text, _, spans in sentences for start, end in spans} - _NOT_BY_USAGE
    labelled = []
    for text, edges, spans in sentences:
        found = [(a, b) for i, a in enumerate(edges) for b in edges[i + 1 : i + 9] if text[a:b] in forms]
        apart = [(a, b) for a, b in found if (a, b) in spans or not any(x < b and a < y for x, y in spans)]
        labelled.append(Labelled(text, [Mark(*span, span in spans) for span in apart]))
    return labelled


def _long_unit_words(rows: list[tuple[str, list[str]]]) -> tuple[str, list[int], set[tuple[int, int]]]:
    text, edges, spans = "", [0], dict[int, int]()
    start: int | None = None
    for place, columns in rows:
        if "LUWBILabel=" not in columns[-1]:
            raise InputError(f"{place}: expected LUWBILabel in the last column")
        if "LUWBILabel=B" in columns[-1]:
            start = len(text) if re.search("LUWPOS=助動?詞", columns[-1]) else None
        elif start is not None:
            spans[start] = len(text) + len(columns[1])
        text += columns[1]
        edges.append(len(text))
    return text, edges, set(spans.items())
