"""Sentences with their true readings: lists in JSUT's layout, marked words, and treebanks."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.protocol.errors import InputError
from kakari.text.files import read_lines
from kakari.text.kana import moras, pronounceable
from kakari.text.tables import read_rows
from kakari.training.datasets.knp import GoldSentence, Morpheme

_LINE = re.compile(r"[^:]*:(.+),([^,]+)")
_MARKED_WORD = re.compile(r"\[([^][|]+)\|([ぁ-ゖァ-ヶー]+)\]")
_LONGEST_SENTENCE = 300


class Recorded(NamedTuple):
    text: str
    readings: dict[tuple[int, int], str]  # by span of `text`, in order: the whole of it, or some of its words
    nuclei: dict[tuple[int, int], int]  # by each accent phrase's span in the reading; empty without prosody marks

    @property
    def reading(self) -> str:
        return "".join(self.readings.values())


def read_recorded(path: Path) -> Iterator[Recorded]:
    for number, line in enumerate(read_lines(path), 1):
        if not line.strip():
            continue
        if not (match := _LINE.fullmatch(line.strip())) or not pronounceable(match[2]):
            raise InputError(f"{path}:{number}: expected `id:text,reading`, with the reading in kana")
        text, reading, nuclei = match[1], "", {}
        for phrase in re.split("[#_]", match[2]):
            start, reading = len(reading), reading + pronounceable(phrase)
            nuclei[start, len(reading)] = len(moras(pronounceable(phrase.partition("]")[0]))) if "]" in phrase else 0
        if len(text) <= _LONGEST_SENTENCE:
            yield Recorded(text, {(0, len(text)): reading}, nuclei if match[2].strip().startswith("^") else {})


def read_marked(path: Path) -> Iterator[Recorded]:
    """Sentences that give the reading of a word or two: 税制[上|ジョウ]の利点."""
    for number, line in enumerate(read_lines(path), 1):
        text, *rest = _MARKED_WORD.split(line.strip())
        readings = {}
        for word, reading, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            readings[len(text), len(text + word)] = pronounceable(reading)
            text += word + after
        if text and not readings:
            raise InputError(f"{path}:{number}: expected a word marked as [word|reading], with the reading in kana")
        if 0 < len(text) <= _LONGEST_SENTENCE:
            yield Recorded(text, readings, {})


def from_treebank(gold: GoldSentence) -> Iterator[Recorded]:
    """A treebank spells readings in kana, leaves numbers and Latin words unread, and may give several."""
    readings = {(word.start, word.start + len(word.surface)): _spoken(word) for word in gold.morphemes}
    if len(gold.text) <= _LONGEST_SENTENCE:
        yield Recorded(gold.text, {span: reading for span, reading in readings.items() if reading}, {})


def from_word_list(path: Path) -> Iterator[Recorded]:
    """Rows that start `word/reading`. Only the words that UniDic cuts up have anything to teach."""
    for row in read_rows(path):
        word, _, reading = row.cells[0].partition("/")
        if not reading:
            raise row.error("expected a word and its reading, as in 滑舌/かつぜつ")
        if len(shared_tokenizer()(word)) > 1:
            word = word.removesuffix("だ")
            yield Recorded(word, {(0, len(word)): pronounceable(reading.removesuffix("だ"))}, {})


def _spoken(morpheme: Morpheme) -> str:
    reading = morpheme.reading.partition("/")[0]
    if morpheme.pos == "特殊" or morpheme.subclass == "数詞" or not re.fullmatch("[ぁ-ゖァ-ヶー・]+", reading):
        return ""
    if morpheme.pos in ("助詞", "接続詞"):
        reading = re.sub("は$", "わ", reading).replace("へ", "え")
    return pronounceable(reading)
