"""Cut text into sentences, lazily and in linear time. Only blank lines and line ends fall between them."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise

from kakari.protocol.limits import MAX_SENTENCE_CHARACTERS
from kakari.protocol.sentence import Sentence, Split
from kakari.text.endings import STOPS, WholeWords, sentence_ends
from kakari.text.lines import LINE_END, count_line_ends, last_line_start
from kakari.text.wrapping import PARAGRAPH_END, is_wrapped, unwrap

Range = tuple[int, int]

_SURROGATE = re.compile("[\ud800-\udfff]")
_VISIBLE = re.compile(r"\S")
_BEST_CUTS = tuple(re.compile(f"(?s).*[{marks}]") for marks in (STOPS, "、，､", r",\s"))
_LOOK_AHEAD = 3 * MAX_SENTENCE_CHARACTERS  # how far a quotation's closing bracket is sure to be looked for


def split_text(text: str, split: Split, words: WholeWords | None = None) -> Iterator[Sentence]:
    """Yield the sentences of `text`, each with its place and no layers yet."""
    text = without_surrogates(text)
    line, line_start, counted = 1, 0, 0
    for start, end in sentence_ranges(text, split, words):
        if start and (passed := count_line_ends(text, counted, start)):
            line, line_start = line + passed, last_line_start(text, counted, start)
        counted = start
        yield {"text": text[start:end], "line": line, "offset": start - line_start}


def sentence_ranges(text: str, split: Split, words: WholeWords | None = None) -> Iterator[Range]:
    if split == "line":
        yield from _lines(text)
        return
    boundary, stop = PARAGRAPH_END if split == "paragraph" else LINE_END, 0
    while visible := _VISIBLE.search(text, stop):
        start = last_line_start(text, stop, visible.start())
        found = boundary.search(text, visible.start())
        stop = found.start() if found else len(text)
        yield from (span for span in _by_windows(text, start, stop, words) if _VISIBLE.search(text, *span))


def without_surrogates(text: str) -> str:
    """Replace the one kind of character that UTF-8 cannot carry."""
    return _SURROGATE.sub("\ufffd", text)


def _lines(text: str) -> Iterator[Range]:
    start = 0
    for line_end in LINE_END.finditer(text):
        yield start, line_end.start()
        start = line_end.end()
    if start < len(text) or not text:
        yield start, len(text)


def _by_windows(text: str, start: int, stop: int, words: WholeWords | None) -> Iterator[Range]:
    """A long stretch is read through a window, of which only the first half is trusted."""
    while stop - start > 2 * _LOOK_AHEAD:
        window = text[start : start + 2 * _LOOK_AHEAD]
        trusted = [(start + a, start + b) for a, b in _in_paragraph(window, words) if a < _LOOK_AHEAD]
        yield from trusted
        start = trusted[-1][1] if trusted else start + _LOOK_AHEAD
    yield from ((start + a, start + b) for a, b in _in_paragraph(text[start:stop], words))


def _in_paragraph(text: str, words: WholeWords | None) -> Iterator[Range]:
    if not is_wrapped(text):
        yield from _in_line(text, words)
        return
    line, positions = unwrap(text)
    for start, end in _in_line(line, words):
        # A line end between English words became a space, and may stand at a sentence's edge.
        kept = [position for position in positions[start:end] if text[position] not in "\r\n"]
        if kept:
            yield kept[0], kept[-1] + 1


def _in_line(line: str, words: WholeWords | None) -> Iterator[Range]:
    for start, end in pairwise(chain([0], sentence_ends(line, words), [len(line)])):
        while end - start > MAX_SENTENCE_CHARACTERS:
            cut = _best_cut(line, start)
            yield start, cut
            start = cut
        if start < end:
            yield start, end


def _best_cut(line: str, start: int) -> int:
    limit = start + MAX_SENTENCE_CHARACTERS
    matches = (pattern.match(line, start, limit) for pattern in _BEST_CUTS)
    return next((match.end() for match in matches if match), limit)
