"""Labelled paraphrases: tab-separated, under a header that names `paraphrase`, `label` and perhaps `source`."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from kakari.models.core.store import replacing
from kakari.models.validation.triples import PARTICLES, Triple
from kakari.protocol.errors import InputError, unknown_name
from kakari.protocol.limits import MAX_SENTENCE_CHARACTERS
from kakari.text.tables import read_rows

HEADER = ("source", "paraphrase", "noun", "case", "verb", "label")
LABELS = {"ok": True, "ill_formed": False}


class Label(NamedTuple):
    source: str
    paraphrase: str
    is_ok: bool
    noun: str = ""  # which triple is meant, where the sentence has several


def read_labels(paths: Iterable[Path]) -> Iterator[Label]:
    for path in paths:
        rows = read_rows(path)
        header = next(
            (names for row in rows if {"paraphrase", "label"} <= set(names := [c.lower() for c in row.cells])), None
        )
        if header is None:
            raise InputError(f"{path}: no header row with the tab-separated columns paraphrase and label")
        for row in rows:
            cells = dict(zip(header, row.cells, strict=False))
            label, source, paraphrase = (
                cells.get("label", "").lower(),
                cells.get("source", ""),
                cells.get("paraphrase", ""),
            )
            if label not in LABELS:
                raise row.error(unknown_name("label", label, list(LABELS)))
            if not paraphrase or max(len(source), len(paraphrase)) > MAX_SENTENCE_CHARACTERS:
                raise row.error(f"a sentence holds from 1 to {MAX_SENTENCE_CHARACTERS} characters")
            yield Label(source, paraphrase, LABELS[label], cells.get("noun", ""))


def append_label(path: Path, source: str, paraphrase: str, triple: Triple, label: str) -> None:
    """On disk when this returns. A file that a spreadsheet has saved since is rewritten in our own form."""
    kept = [row.cells for row in read_rows(path)] if path.exists() else []
    header = [name.lower() for name in kept[0]] if kept else list(HEADER)
    cells = dict(
        zip(HEADER, [source, paraphrase, triple.noun, PARTICLES[triple.case], triple.verb, label], strict=True)
    )
    header += [name for name in HEADER if name not in header]
    rows = [header, *kept[1:], [cells.get(name, "") for name in header]]
    with replacing(path) as file:
        file.write("".join("\t".join(row) + "\n" for row in rows).encode())


def read_pool(paths: Iterable[Path]) -> Iterator[tuple[str, str]]:
    """Sources, which may be empty, and their paraphrases."""
    for row in (row for path in paths for row in read_rows(path)):
        if len(row.cells) > 2 or max(map(len, row.cells)) > MAX_SENTENCE_CHARACTERS:
            raise row.error(
                f"expected `sentence` or `source<TAB>paraphrase`, of at most {MAX_SENTENCE_CHARACTERS} characters"
            )
        yield "".join(row.cells[:-1]), row.cells[-1]
