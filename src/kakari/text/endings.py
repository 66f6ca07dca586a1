"""Where the sentences of one line end."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator

from kakari.text.brackets import CLOSERS, outermost_brackets
from kakari.text.kana import FULL_WIDTH
from kakari.text.marked_words import LONGEST_WORD, MarkedWords
from kakari.text.ornaments import FACE_OR_LAUGHTER, ORNAMENT, PICTOGRAPHS, SYMBOLS, ends_sentence

STOPS = "。｡！？!?‼⁇⁈⁉"
_ALPHANUMERIC = "0-9A-Za-z０-９Ａ-Ｚａ-ｚ"
_ENDING = re.compile(
    rf"""
    (?= [^ぁ-ヶ一-鿿] | 笑 ) (?:  # most characters begin no ending, and are passed over at once
    (?P<url> (?:https?://|www\.) [!-~]* [0-9A-Za-z/=] )
    | (?P<stops>
        (?: [{STOPS}]
          | (?<![．{_ALPHANUMERIC}]) ． (?!．)                     # not ３．１４, １．概要 or Ｊ．Ｓ．
          | (?<=[Ａ-Ｚａ-ｚ]{{2}}) ． (?![．{_ALPHANUMERIC}])
          | (?<=[ぁ-ヿ一-鿿」）]) \. (?![.{_ALPHANUMERIC}])        # not 資料.pdf or そう...
        ) [{STOPS}]*
      ) (?: {ORNAMENT}++ (?=\s|$) | (?: [{PICTOGRAPHS}] | {FACE_OR_LAUGHTER} )* )  # but ★ may begin the next
    | (?<=[ぁ-ー一-鿿〜～…]) (?: (?![{STOPS}]) {ORNAMENT} )++
    )
    """,
    re.VERBOSE,
)
_MARK = re.compile(f"[{STOPS}．.{PICTOGRAPHS}{SYMBOLS}]")
_SAME_MARK = FULL_WIDTH | str.maketrans("｡", "。")
_QUOTATIVE = re.compile(r"って|と(?:[、，一-鿿]|い[ういっわ]|おも)|[、，]")
_CONTINUES_QUOTATION = re.compile(rf"\s*(?:[とのがをはもにでやかだ、，,．.{STOPS}]|って|など|なんて|みたい)")
_SPACE = re.compile(r"\s*")


class WholeWords:
    """Words such as 朝の娘。, whose marks end no sentence. Those without a mark are not kept."""

    def __init__(self, words: Iterable[str] = ()) -> None:
        self._marked = MarkedWords((word.translate(_SAME_MARK) for word in words if len(word) > 1), _MARK)
        self.words = self._marked.words

    def hold(self, line: str, position: int) -> bool:
        start = max(0, position - LONGEST_WORD)
        near = line[start : position + LONGEST_WORD].translate(_SAME_MARK)
        return bool(self._marked.around(near, position - start))


def sentence_ends(line: str, words: WholeWords | None = None) -> Iterator[int]:
    """Each is past the closing brackets and the spaces that follow its mark."""
    enclosed = outermost_brackets(line)
    start = _skip_space(line, 0)
    for ending in _ENDING.finditer(line):
        if ending["url"] or ending.start() < start:
            continue
        if not ending["stops"] and not ends_sentence(line, *ending.span()):
            continue
        if words and words.words and words.hold(line, ending.end("stops" if ending["stops"] else 0) - 1):
            continue
        end = ending.end()
        index = bisect_right(enclosed, (ending.start(), 0)) - 1
        if index >= 0 and end < enclosed[index][1]:
            opening, closing = enclosed[index]
            if opening != start or end + 1 != closing or not _is_whole_utterance(line, closing):
                continue
            end = closing
        elif ending["stops"] and ending[0][0] not in "。｡．." and _exclaims_in_passing(line, ending):
            continue
        while end < len(line) and line[end] in CLOSERS:
            end += 1
        start = _skip_space(line, end)
        yield start


def _skip_space(line: str, position: int) -> int:
    match = _SPACE.match(line, position)
    return match.end() if match else position


def _is_whole_utterance(line: str, closing: int) -> bool:
    """「行くよ。」 ends the sentence that it began, if nothing, such as と, takes it up."""
    if _CONTINUES_QUOTATION.match(line, closing):
        return False
    return line[closing - 2] in "。｡" or line.startswith(("「", "『"), _skip_space(line, closing))


def _exclaims_in_passing(line: str, ending: re.Match[str]) -> bool:
    """えっ！と驚いた and Yahoo!ニュース go on past the mark."""
    before, after = line[ending.start() - 1 : ending.start()], line[ending.end() : ending.end() + 1]
    in_name = ending[0] == "!" and before.isascii() and before.isalpha() and after.isalnum()
    return in_name or bool(_QUOTATIVE.match(line, ending.end()))
