"""The prose of a file, as passages that can each be analysed alone."""

from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from typing import NamedTuple

from kakari.protocol.sentence import Split
from kakari.text.documents.passages import FormatError, Passage, Source
from kakari.text.files import OnBadLine

# Each reader's module and name in this package. It is imported only if it is used, and its parser with it.
INPUTS = {
    "text": "plain.read_text",
    "html": "html.read_html",
    "markdown": "markdown.read_markdown",
    "srt": "subtitles.read_srt",
    "vtt": "subtitles.read_vtt",
    "aozora": "aozora.read_aozora",
    "tsv": "rows.read_tsv",
    "csv": "rows.read_csv",
    "jsonl": "rows.read_jsonl",
}
WITH_FIELDS = ("tsv", "csv", "jsonl")


class Input(NamedTuple):
    """How files are to be read."""

    format: str | None = None  # plain text, for want of a choice
    field: str | None = None  # a name, or a number from 1
    split: Split = "auto"

    def passages(self, lines: Iterable[str], name: str, on_bad_line: OnBadLine) -> Iterator[Passage]:
        """A fault in the format is reported, and costs a row or at most the rest of the file."""
        module, function = INPUTS[self.format or "text"].split(".")
        read: Callable[[Source], Iterator[Passage]] = getattr(import_module(f"{__name__}.{module}"), function)
        try:
            yield from read(Source(name, enumerate(lines, 1), self.field or "", self.split, on_bad_line))
        except FormatError as error:
            on_bad_line(error)
