"""Files of sentence pairs."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from kakari.protocol.limits import MAX_SENTENCE_CHARACTERS
from kakari.text.tables import read_rows


def read_pairs(paths: Iterable[Path]) -> Iterator[tuple[str, str]]:
    for path in paths:
        for row in read_rows(path):
            if len(row.cells) != 2 or not all(row.cells):
                raise row.error(f"expected two sentences with a tab between them, not {sum(map(bool, row.cells))}")
            if max(map(len, row.cells)) > MAX_SENTENCE_CHARACTERS:
                raise row.error(f"a sentence holds at most {MAX_SENTENCE_CHARACTERS} characters")
            yield row.cells[0], row.cells[1]
