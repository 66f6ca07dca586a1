"""Notice that a file which is being read as plain text is something else."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from kakari.protocol.sentence import Split
from kakari.text.ornaments import is_complete
from kakari.text.wrapping import begins_anew

_HEAD_LINES, _LINE_CHARACTERS = 50, 1_000
_OPTIONS = {
    "WebVTT subtitles": "--input vtt",
    "SubRip subtitles": "--input srt",
    "JSON lines": "--input jsonl --field NAME",
    "an Aozora Bunko file": "--input aozora",
    "Markdown": "--input markdown",
    "HTML": "--input html",
    "a table with tabs": "--input tsv --field NAME|NUMBER",
    "a table with commas": "--input csv --field NAME|NUMBER",
}
# What the file then looks like, and how many such signs it takes.
_SIGNS = [
    ("WebVTT subtitles", 1, r"\AWEBVTT\b"),
    ("SubRip subtitles", 1, r"^\d+:\d\d:\d\d[,.]\d+ *--> *\d"),
    ("JSON lines", 1, r'\A\{ ?"[^"\n]*" ?:'),
    ("an Aozora Bunko file", 1, "［＃[^［］]*］|【テキスト中に現れる記号について】"),
    ("Markdown", 1, r"^```|\]\((?:https?:|\.?/)|^\|? ?:?-{3,}:? ?\||\*\*[^\s*][^*\n]*\*\*|\A#{1,3} .*\n\n"),
    ("Markdown", 2, r"^#{1,6} \S|`[^`\n]+`"),
    ("HTML", 1, r"(?i)<(?:!doctype html|html[ >]|/(?:p|div|a|b|span|li|td|h\d|title|ruby)>|br ?/?>)"),
]
_FIELD_COMMA = re.compile(r"(?!(?<=\d),\d{3}(?!\d)),(?! )")  # not 1,000, nor an English comma
_SHORTEST_WRAP = 10


def watched(lines: Iterable[str], split: Split, advise: Callable[[str], None]) -> Iterator[str]:
    """Pass the lines on as they come, and give the advice that the first of them call for, if any."""
    head: list[str] = []
    for number, line in enumerate(lines, 1):
        if number <= _HEAD_LINES:
            head.append(line)
        if number == _HEAD_LINES and (advice := advice_on(head, split)):
            advise(advice)
        yield line
    if len(head) < _HEAD_LINES and (advice := advice_on(head, split)):
        advise(advice)


def advice_on(lines: list[str], split: Split) -> str | None:
    if kind := kind_of(lines):
        return f"this looks like {kind}; `{_OPTIONS[kind]}` reads only its text"
    if split == "auto" and _looks_wrapped(lines):
        return "sentences seem to run over line ends; `--split paragraph` joins wrapped lines"
    return None


def kind_of(lines: list[str]) -> str | None:
    """What a file that starts so seems to be, if not plain text."""
    lines = [line[:_LINE_CHARACTERS] for line in lines]
    text, filled = "\n".join(lines), [line for line in lines if line.strip()]
    for kind, least, sign in _SIGNS:
        if len(re.findall(sign, text, re.MULTILINE)) >= least:
            return kind
    if _mostly(["\t" in line.strip() for line in filled]):
        return "a table with tabs"
    return "a table with commas" if _looks_like_csv(filled) else None


def _mostly(signs: list[bool]) -> bool:
    return sum(signs) > 0.7 * len(signs)


def _looks_like_csv(lines: list[str]) -> bool:
    commas = [len(_FIELD_COMMA.findall("".join(line.split('"')[::2]))) for line in lines]
    usual = max(commas, key=commas.count, default=0)
    return len(lines) > 1 and usual > 0 and _mostly([count == usual for count in commas])


def _looks_wrapped(lines: list[str]) -> bool:
    """The text has full stops, and yet many lines of nearly the full width stop without one."""
    width = max(map(len, lines), default=0)
    cut = [
        line
        for line, following in pairwise(lines)
        if len(line) >= max(0.8 * width, _SHORTEST_WRAP) and not begins_anew(following)
        if (line[-1].isalnum() or line[-1] in "、，") and not is_complete(line, len(line))
    ]
    return any("。" in line or "．" in line for line in lines) and 5 * len(cut) >= sum(map(bool, lines))
