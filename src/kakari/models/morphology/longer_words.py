"""Keep a user's word from taking over a longer one: the surname 高山 is no part of 高山病."""

from collections.abc import Callable, Iterator

from kakari.models.morphology.pronunciations import WORDS, load_pronunciations
from kakari.models.morphology.unidic import homographs_of, read_line
from kakari.models.morphology.user_words import USER
from kakari.text.kana import sounds

_REACH = 3  # tokens in the longer word
_PARTS_OF_WORDS = ("名詞", "接頭辞", "接尾辞", "形状詞", "記号")
_HONORIFICS = ("さん", "様", "さま", "君", "くん", "ちゃん", "氏")  # 大家さん is the user's 大家


def with_longer_words(text: str, lines: list[str], plain_lines: Callable[[str], list[str]]) -> list[str]:
    """MeCab's lines for a text, with each such longer word as it is analysed without the user's words."""
    for index in reversed([index for index, line in enumerate(lines) if f",{USER}," in line]):
        for first, stop in _spans_around(index, lines):
            spelling = "".join(line.partition("\t")[0] for line in lines[first:stop])
            if spelling in text and _is_read_otherwise(spelling, read_line(lines[index]).kana):
                lines[first:stop] = plain_lines(spelling)
                break
    return lines


def _spans_around(index: int, lines: list[str]) -> Iterator[tuple[int, int]]:
    """Longest first, with no other word of the user's."""
    for length in range(_REACH, 1, -1):
        for first in range(max(index - length + 1, 0), min(index, len(lines) - length) + 1):
            others = [read_line(line) for line in [*lines[first:index], *lines[index + 1 : first + length]]]
            if all(
                w.pos.startswith(_PARTS_OF_WORDS) and w.origin != USER and w.surface not in _HONORIFICS for w in others
            ):
                yield first, first + length


def _is_read_otherwise(spelling: str, kana: str) -> bool:
    """Whether the dictionaries have it as a word, and none of its readings holds the user's."""
    readings = [entry.kana for entry in load_pronunciations().entries(spelling) if entry.kind in WORDS]
    readings += [word.kana for word in homographs_of(spelling) if "固有名詞" not in word.pos]
    return bool(readings) and not any(sounds(kana) in sounds(reading) for reading in readings)
