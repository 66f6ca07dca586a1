"""The reading of each stretch of a text that is not kana."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby

from kakari.models.reading.words import Spoken
from kakari.protocol import Furigana
from kakari.text.kana import to_hiragana

_KANA = "ぁ-ゖァ-ヴーゝゞヽヾｦ-ﾟ\u3099\u309a"  # not ヶ, which is read カ or ガ
_STRETCH = re.compile(rf"(?P<kana>[{_KANA}]+)|[^{_KANA}《》\s]+(?:\s+[^{_KANA}《》\s]+)*")
_RUBY = re.compile("《[^《》]*》|[(（][ぁ-ゖァ-ヶー]+[)）]|[｜|]")
_MOST_STRETCHES = 12


def furigana_of(text: str, words: Sequence[Spoken]) -> list[Furigana]:
    """Word by word. The words of a number all span the whole of it, and are joined."""
    return [
        {"start": start + first, "end": start + stop, "reading": reading}
        for (start, end), same in groupby(words, lambda word: (word.start, word.end))
        if (kana := "".join(word.lexeme.kana or word.reading for word in same if word.reading))
        for first, stop, reading in _shared_out(text[start:end], to_hiragana(kana))
    ]


@lru_cache(maxsize=2**13)
def _shared_out(spelling: str, kana: str) -> list[tuple[int, int, str]]:
    """取り扱い has と and あつか. If its kana do not fit the reading, as in ruby that is a gloss, it is one stretch."""
    stretches = list(_stretches(spelling))
    unknown = [stretch for stretch in stretches if not stretch["kana"]]
    if not unknown:
        is_as_written = len(kana) == len(pattern := "".join(map(_pattern, stretches))) or re.fullmatch(pattern, kana)
        return [] if is_as_written else [(0, len(spelling), kana)]
    if len(stretches) <= _MOST_STRETCHES and (fit := re.fullmatch("".join(map(_pattern, stretches)), kana)):
        return [(*stretch.span(), reading) for stretch, reading in zip(unknown, fit.groups(), strict=True)]
    return [(0, len(spelling), kana)]


def _stretches(spelling: str) -> Iterator[re.Match[str]]:
    """A word may hold its own reading, as 走《はし》る does."""
    return _STRETCH.finditer(_RUBY.sub(lambda ruby: "》" * len(ruby[0]), spelling))


def _pattern(stretch: re.Match[str]) -> str:
    if not stretch["kana"]:
        return "(.+?)"
    return re.sub("[ゝゞヽヾ]", ".", to_hiragana(unicodedata.normalize("NFKC", stretch[0])))
