"""SubRip and WebVTT: a passage is a cue's text, or one speaker's part of it."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from kakari.text.documents.html import Page
from kakari.text.documents.passages import Passage, Source

TIMING = re.compile(r"\s*\d+:\d\d(?::\d\d)?(?:[,.]\d+)?\s*--?>\s*\d+:\d\d")
_TAG = re.compile(r"<(?:/?(?:[biucsv]|font|lang)(?:[ .][^<>]*)?|\d[\d:.]*)>|\{\\[^{}]*\}", re.IGNORECASE)
_NOT_A_TAG = re.compile("<(?!/?(?:ruby|rt|br ?/?)>)", re.IGNORECASE)
_SPEAKER = re.compile(r"\s*(?:[-‐－](?!\d)|(?=<v[ .]))")
_TEXTLESS_BLOCK = re.compile(r"(?:WEBVTT|NOTE|STYLE|REGION)\b")


def read_srt(source: Source) -> Iterator[Passage]:
    return _cues(source, source.lines, "SubRip")


def read_vtt(source: Source) -> Iterator[Passage]:
    return _cues(source, _without_notes(source.lines), "WebVTT")


def _without_notes(lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Also without the header, styles and regions."""
    is_first_of_block, is_note = True, False
    for number, line in lines:
        if is_first_of_block or TIMING.match(line):
            is_note = bool(_TEXTLESS_BLOCK.match(line))
        is_first_of_block = not line.strip()
        yield number, "" if is_note else line


def _cues(source: Source, lines: Iterable[tuple[int, str]], kind: str) -> Iterator[Passage]:
    page, has_begun, is_after_blank = Page(source), False, True
    for (number, line), (_, following) in pairwise(chain(lines, [(0, "")])):
        is_label = TIMING.match(following) and (is_after_blank or line.strip().isdecimal())
        is_after_blank = not line.strip()
        if TIMING.match(line) or is_label or is_after_blank:
            has_begun |= bool(TIMING.match(line))
            page.end_passage()
        elif not has_begun:
            raise source.error(number, f"not {kind}: expected a time such as 00:00:01,000 --> 00:00:03,500")
        else:
            if speaker := _SPEAKER.match(line):
                page.end_passage()
            text = _TAG.sub("", line[speaker.end() if speaker else 0 :])
            page.feed_from(number, _NOT_A_TAG.sub("&lt;", text) + "\n")
        yield from page.prose.take_finished()
    yield from page.finish()
