"""Cut text into sentences. The sentences of a line tile it, so no character is lost."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from kakari.protocol.limits import MAX_SENTENCE_CHARACTERS
from kakari.protocol.sentence import Sentence, Split

LINE_END = re.compile(r"\r\n|\r|\n")
_SURROGATE = re.compile("[\ud800-\udfff]")

_OPENERS = "「『（(［[｛{〈《【〔“〝｢"
_CLOSERS = "」』）)］]｝}〉》】〕”〟｣"
_SAME_BRACKET = str.maketrans("([{｢", "（［｛「")  # people mix the widths within one pair
_OPENER_OF = dict(zip(_CLOSERS, _OPENERS.translate(_SAME_BRACKET), strict=True))
_BRACKET = re.compile(f'[{re.escape(_OPENERS + _CLOSERS)}"]')

_STOPS = "。｡！？!?‼⁇⁈⁉"
_ALPHANUMERIC = "0-9A-Za-z０-９Ａ-Ｚａ-ｚ"
_ORNAMENTS = "\u2600-\u27bf\U0001f300-\U0001faff\ufe0f\u200d"
_ENDING = re.compile(
    rf"""
    (?P<url> (?:https?://|www\.) [!-~]* [0-9A-Za-z/=] )
    | (?: [{_STOPS}]
        | (?<![．{_ALPHANUMERIC}]) ． (?!．)                     # not ３．１４, １．概要 or Ｊ．Ｓ．
        | (?<=[Ａ-Ｚａ-ｚ]{{2}}) ． (?![．{_ALPHANUMERIC}])
        | (?<=[ぁ-ヿ一-鿿」）]) \. (?![.{_ALPHANUMERIC}])        # not 資料.pdf or そう...
      ) [{_STOPS}]* (?: [{_ORNAMENTS}]+ (?=\s|$) | [\U0001f300-\U0001faff\ufe0f\u200d]* )
    """,
    re.VERBOSE,
)
_QUOTATIVE = re.compile(r"って|と(?:[、，一-鿿]|い[ういっわ]|おも)|[、，]")
_CONTINUES_QUOTATION = re.compile(rf"\s*(?:[とのがをはもにでやかだ、，,．.{_STOPS}]|って|など|なんて|みたい)")
_SPACE = re.compile(r"\s*")
_BEST_CUTS = tuple(re.compile(f"(?s).*[{marks}]") for marks in (_STOPS, "、，､", r",\s"))


def split_text(text: str, split: Split) -> Iterator[Sentence]:
    """Yield the sentences of `text`, each with its place and no layers yet."""
    lines = LINE_END.split(without_surrogates(text))
    if len(lines) > 1 and not lines[-1]:
        lines.pop()
    for number, line in enumerate(lines, 1):
        if split == "line":
            yield {"text": line, "line": number, "offset": 0}
            continue
        for start, end in _sentence_spans(line):
            if not line[start:end].isspace():
                yield {"text": line[start:end], "line": number, "offset": start}


def without_surrogates(text: str) -> str:
    """Replace the one kind of character that UTF-8 cannot carry."""
    return _SURROGATE.sub("\ufffd", text)


def _sentence_spans(line: str) -> Iterator[tuple[int, int]]:
    for start, end in pairwise([0, *_sentence_ends(line), len(line)]):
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


def _sentence_ends(line: str) -> Iterator[int]:
    enclosed = _outermost_brackets(line)
    start = 0
    for ending in _ENDING.finditer(line):
        if ending["url"] or ending.start() < start:
            continue
        end = ending.end()
        index = bisect_right(enclosed, (ending.start(), 0)) - 1
        if index >= 0 and end < enclosed[index][1]:
            opening, closing = enclosed[index]
            if end + 1 != closing or not _is_whole_utterance(line, start, opening, closing):
                continue
            end = closing
        elif ending[0][0] not in "。｡．." and _exclaims_in_passing(line, ending):
            continue
        while end < len(line) and line[end] in _CLOSERS:
            end += 1
        start = _skip_space(line, end)
        yield start


def _skip_space(line: str, position: int) -> int:
    match = _SPACE.match(line, position)
    return match.end() if match else position


def _is_whole_utterance(line: str, start: int, opening: int, closing: int) -> bool:
    """「行くよ。」 ends a sentence when it began it and nothing, such as と, takes it up."""
    if _skip_space(line, start) != opening or _CONTINUES_QUOTATION.match(line, closing):
        return False
    return line[closing - 2] in "。｡" or line.startswith(("「", "『"), _skip_space(line, closing))


def _exclaims_in_passing(line: str, ending: re.Match[str]) -> bool:
    """えっ！と驚いた and Yahoo!ニュース go on past the mark."""
    before, after = line[ending.start() - 1 : ending.start()], line[ending.end() : ending.end() + 1]
    in_name = ending[0] == "!" and before.isascii() and before.isalpha() and after.isalnum()
    return in_name or bool(_QUOTATIVE.match(line, ending.end()))


def _outermost_brackets(line: str) -> list[tuple[int, int]]:
    """The spans of matched brackets, in order. One without a partner encloses nothing."""
    spans: list[tuple[int, int]] = []
    stack: list[tuple[str, int]] = []
    open_now: Counter[str] = Counter()
    for match in _BRACKET.finditer(line):
        mark = match[0]
        wanted = mark if mark == '"' and open_now[mark] else _OPENER_OF.get(mark)
        if wanted is None:
            stack.append((mark.translate(_SAME_BRACKET), match.start()))
            open_now[stack[-1][0]] += 1
        elif open_now[wanted]:
            opener, start = "", 0
            while opener != wanted:
                opener, start = stack.pop()
                open_now[opener] -= 1
            while spans and spans[-1][0] > start:
                spans.pop()
            spans.append((start, match.end()))
    return spans
