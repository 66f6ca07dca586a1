"""The text that a browser would show, less code and formulas. Markdown and subtitles come through here too."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from kakari.text.documents.passages import Passage, Prose, Source

_BLOCKS = frozenset(
    """address article aside blockquote body button caption center dd details dialog div dl dt fieldset figcaption
    figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol option p pre section summary table
    td th tr ul""".split()
)
_NOT_PROSE = frozenset("script style title template noscript svg math iframe select textarea audio video".split())
# Only elements that must be closed can be hidden, or the rest of the page might go with them.
_CAN_HIDE = frozenset("a article aside button div footer form header nav ol section span table ul".split())
_HIDING_STYLE = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_RUBY_PARTS = ("ruby", "rb", "rt", "rtc", "rp")
_ALL_KANJI = re.compile("[一-鿿々〆ヶ]+")


def read_html(source: Source) -> Iterator[Passage]:
    page = Page(source)
    waiting: list[str] = []
    size = 0
    for _, line in source.lines:
        waiting.append(f"{line}\n")
        size += len(line) + 1
        if size >= len(page.rawdata):  # an unfinished tag is read again at each feed, so wait until it has doubled
            page.feed("".join(waiting))
            waiting, size = [], 0
            yield from page.prose.take_finished()
    page.feed("".join(waiting))
    yield from page.finish()


class Page(HTMLParser):
    """It keeps no tree and no stack, so nesting costs nothing."""

    def __init__(self, source: Source) -> None:
        super().__init__()
        self.prose = Prose()
        self._source = source
        self._lines_left_out = 0
        self._skipped = ""  # the element whose content is being passed over
        self._skipped_depth = self._skipped_line = 0
        self._is_preformatted = False
        self._ruby_part = ""
        self._base = self._reading = ""
        self._base_line = 0

    @property
    def line(self) -> int:
        return self.getpos()[0] + self._lines_left_out

    def feed(self, data: str) -> None:
        super().feed(data)
        self._source.check_size(self.line, "a tag, comment or paragraph", max(len(self.rawdata), self.prose.size))

    def feed_from(self, line: int, markup: str) -> None:
        """For markup that stands in the file on `line`, among other things."""
        self._lines_left_out = line - self.getpos()[0] - self.rawdata.count("\n")
        self.feed(markup)

    def end_passage(self) -> None:
        self._end_ruby()
        self._ruby_part = ""
        self.prose.end_passage()

    def finish(self) -> Iterator[Passage]:
        self.end_passage()
        yield from self.prose.take_finished()
        if self._skipped:
            raise self._source.error(self._skipped_line, f"<{self._skipped}> is never closed, so the rest is not read")
        if self.rawdata.strip():
            raise self._source.error(self.line, "a tag or comment is never closed, so the rest is not read")

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        """As in a browser, <![...]> is a comment. Some versions of the parser raise."""
        return self.parse_bogus_comment(i)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self._skipped:
            self._skipped_depth += tag == self._skipped
        elif tag in _NOT_PROSE or (tag == "code" and self._is_preformatted) or (tag in _CAN_HIDE and _hides(attrs)):
            self._skipped, self._skipped_depth, self._skipped_line = tag, 1, self.line
        elif tag in _RUBY_PARTS:
            self._ruby_part = tag
        elif tag == "br":
            self.prose.break_line()
        elif tag in _BLOCKS:
            self.end_passage()
            self._is_preformatted |= tag == "pre"

    def handle_endtag(self, tag: str) -> None:
        if self._skipped:
            self._skipped_depth -= tag == self._skipped
            self._skipped = self._skipped if self._skipped_depth else ""
        elif tag == "ruby":
            self._end_ruby()
            self._ruby_part = ""
        elif tag in _RUBY_PARTS and self._ruby_part:
            self._ruby_part = "ruby"
        elif tag in _BLOCKS:
            self.end_passage()
            self._is_preformatted &= tag != "pre"

    def handle_data(self, data: str) -> None:
        if self._skipped or self._ruby_part == "rp":
            return
        if self._ruby_part:
            self._add_to_ruby(" ".join(data.split()))
            return
        for index, text in enumerate(data.replace("\r", " ").split("\n")):
            if index and self._is_preformatted:
                self.prose.break_line()
            self.prose.add(text, self.line + index)

    def _add_to_ruby(self, text: str) -> None:
        if self._ruby_part in ("rt", "rtc"):
            self._reading += text
        elif text:
            if self._reading:
                self._end_ruby()
            self._base_line = self._base_line if self._base else self.line
            self._base += text

    def _end_ruby(self) -> None:
        """Write it as Aozora Bunko does: ｜ marks the start, unless the run of kanji shows it."""
        base, reading, self._base, self._reading = self._base, self._reading, "", ""
        if base and reading:
            is_plain = _ALL_KANJI.fullmatch(base) and not _ALL_KANJI.match(self.prose.last_character)
            base = f"{'' if is_plain else '｜'}{base}《{reading}》"
        self.prose.add(base, self._base_line)


def _hides(attributes: list[tuple[str, str | None]]) -> bool:
    return any(
        name == "hidden" or (name == "style" and _HIDING_STYLE.search(value or "")) for name, value in attributes
    )
