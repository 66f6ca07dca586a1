"""Text that was wrapped to a width.

Stages see a sentence without its line ends, so that wrapping changes no analysis. Offsets are then moved back.
"""

import re
from typing import Any

_LIST_MARKER = r"""
    [・･•‣◦●○◎■□◆◇▲△▼▽▶►★☆※→①-⒛⓫-⓾❶-➓㊀-㊉]
    | (?: [-*+－＊>] | \#{1,6} ) [ \t　]
    | \d{1,3} (?: [)）] | [.．](?!\d) )                          # not 3.14
    | [(（] (?: \d{1,3} | [a-zａ-ｚア-ン一二三四五六七八九十] ) [)）]
    | [a-zａ-ｚ] [.)．）] [ \t　]
    | 第 [\d一二三四五六七八九十百]{1,6} [編章節条項] [ \t　]
"""
_FRESH_START = rf"\s | \Z | {_LIST_MARKER}"
_BEGINS_ANEW = re.compile(_FRESH_START, re.VERBOSE)
PARAGRAPH_END = re.compile(rf"(?> \r\n | \r | \n ) (?= {_FRESH_START} )", re.VERBOSE)
_WRAP = re.compile(r"(?<![ \t])[ \t]*+[\r\n]+")
_BETWEEN_LATIN_WORDS = re.compile("[A-Za-z][0-9A-Za-z(]|[0-9,.:;!?)][A-Za-z]")


def begins_anew(line: str) -> bool:
    """Whether it is blank, indented or an item of a list, and so does not continue the line before."""
    return bool(_BEGINS_ANEW.match(line))


def joint(before: str, after: str) -> str:
    """What a line end between two texts stands for: nothing in Japanese, but a space in English."""
    return " " if _BETWEEN_LATIN_WORDS.match(before[-1:] + after[:1]) else ""


def is_wrapped(text: str) -> bool:
    return "\n" in text or "\r" in text


def unwrap(text: str) -> tuple[str, list[int]]:
    """The text on one line, and the position in `text` of each of its characters."""
    parts: list[str] = []
    positions: list[int] = []
    start = 0
    for wrap in _WRAP.finditer(text):
        line = text[start : wrap.start()]
        parts.append(line + joint(line, text[wrap.end() : wrap.end() + 1]))
        positions += range(start, start + len(parts[-1]))
        start = wrap.end()
    return "".join([*parts, text[start:]]), [*positions, *range(start, len(text))]


def on_one_line(text: str) -> str:
    return unwrap(text)[0] if is_wrapped(text) else text


def rewrap(sentence: dict[str, Any], text: str) -> dict[str, Any]:
    """The analysis of `unwrap(text)`, as one of `text`."""
    positions = unwrap(text)[1]
    starts, ends = [*positions, len(text)], [0, *(position + 1 for position in positions)]
    moved = {layer: _moved(value, starts, ends) for layer, value in sentence.items()}
    if "bunsetsu" in sentence:  # these tile the text, so each keeps the line end that follows it
        moved["bunsetsu"] = _moved(sentence["bunsetsu"], starts, starts)
    for token in moved.get("tokens", ()):
        token["surface"] = text[token["start"] : token["end"]]
    for paraphrase in moved.get("paraphrases", ()):
        paraphrase["text"] = text[: paraphrase["start"]] + paraphrase["replacement"] + text[paraphrase["end"] :]
    return {**moved, "text": text}


def _moved(value: Any, starts: list[int], ends: list[int]) -> Any:
    """A copy of a layer, anyone's, with each `start` and `end` in it looked up."""
    if isinstance(value, list):
        return [_moved(item, starts, ends) for item in value]
    if not isinstance(value, dict):
        return value
    moved = {key: _moved(item, starts, ends) for key, item in value.items()}
    start, end = value.get("start"), value.get("end")
    if isinstance(start, int) and isinstance(end, int) and 0 <= start <= end < len(ends):
        moved["start"], moved["end"] = starts[start], max(starts[start], ends[end])
    return moved
