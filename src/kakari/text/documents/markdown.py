"""CommonMark with GitHub's additions. It is read whole, since a link may be defined after its use."""

import re
from collections.abc import Iterator
from html import escape

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.footnote import footnote_plugin
from mdit_py_plugins.front_matter import front_matter_plugin

from kakari.text.documents.html import Page
from kakari.text.documents.passages import MAX_NESTING, Passage, Source

_PARSER = MarkdownIt("commonmark", {"maxNesting": MAX_NESTING}).enable(["table", "strikethrough"])
_PARSER.use(front_matter_plugin).use(footnote_plugin, inline=False, move_to_end=False)
_PARSER.use(dollarmath_plugin, allow_blank_lines=False).disable("math_inline")  # $HOMEと$PATH is no formula
_CONTAINER_FENCE = re.compile(r" {0,3}:::")  # round a note, on Qiita and Zenn
_BARE_ADDRESS = re.compile(r"https?://[!-~]*[0-9A-Za-z/=]")
_BOX = re.compile(r"\[(?:[ xX]|![A-Z]+)\](?: |$)")  # of a task, or of an alert
# CommonMark sees no emphasis in **「重要」**な, for want of a space. The writer meant one.
_MISSED_EMPHASIS = re.compile(r"(?<=[^\0-\x7f])(?:\*\*|~~)|(?:\*\*|~~)(?=[^\0-\x7f])")


def read_markdown(source: Source) -> Iterator[Passage]:
    page, line = Page(source), 1
    for token in _PARSER.parse(_whole(source)):
        line = token.map[0] + 1 if token.map else line
        if token.nesting > 0 and token.level + 1 >= MAX_NESTING:
            source.on_bad_line(source.error(line, f"what is nested more than {MAX_NESTING} deep is not read"))
        if token.type == "html_block":
            page.feed_from(line, f"{token.content}\n")
        elif token.type == "inline":
            page.feed_from(line, "".join(_as_html(token.children or [])) + "\n")
        page.end_passage()
        yield from page.prose.take_finished()
    yield from page.finish()


def _whole(source: Source) -> str:
    lines, size = [], 0
    for number, line in source.lines:
        size += len(line) + 1
        source.check_size(number, "a Markdown file", size)
        lines.append("" if _CONTAINER_FENCE.match(line) else line)
    return "\n".join(lines)


def _as_html(tokens: list[Token]) -> Iterator[str]:
    """Pictures, footnote marks and the addresses of links give nothing."""
    is_address = False
    for index, token in enumerate(tokens):
        if token.markup == "autolink":
            is_address = token.nesting > 0
        elif token.type == "text" and not is_address:
            box = None if index else _BOX.match(token.content)
            prose = _BARE_ADDRESS.sub("", token.content[box.end() if box else 0 :])
            yield escape(_MISSED_EMPHASIS.sub("", prose))
        elif token.type == "code_inline":
            yield escape(token.content)
        elif token.type == "html_inline":
            yield token.content
        elif token.type in ("softbreak", "hardbreak"):
            yield "\n" if token.type == "softbreak" else "<br>\n"
