"""Sentences with their true readings: lists in JSUT's layout, and treebanks."""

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
_LONGEST_SENTENCE = 300


class Recorded(NamedTuple):
    text: str
    reading: str
    nuclei: dict[tuple[int, int], int]  # by each accent phrase's span in `reading`; empty without prosody marks


def read_recorded(path: Path) -> Iterator[Recorded]:
    for number, line in enumerate(read_lines(path), 1):
        if not line.strip():
            continue
        if not (match := _LINE.fullmatch(line.strip())) or not pronounceable(match[2]):
            raise InputError(f"{path}:{number}: expected `id:text,reading`, with the reading in kana")
        reading, nuclei = "", {}
        for phrase in re.split("[#_]", match[2]):
            start, reading = len(reading), reading + pronounceable(phrase)
            nuclei[start, len(reading)] = len(moras(pronounceable(phrase.partition("]")[0]))) if "]" in phrase else 0
        if len(match[1]) <= _LONGEST_SENTENCE:
            yield Recorded(match[1], reading, nuclei if match[2].strip().startswith("^") else {})


def from_treebank(gold: GoldSentence) -> Iterator[Recorded]:
    """A treebank spells readings in kana, leaves numbers and Latin words unread, and may give several."""
    readings = list(map(_spoken, gold.morphemes))
    if None not in readings and len(gold.text) <= _LONGEST_SENTENCE:
        yield Recorded(gold.text, "".join(filter(None, readings)), {})


def from_word_list(path: Path) -> Iterator[Recorded]:
    """Rows that start `word/reading`. Only the words that UniDic cuts up have anything to teach."""
    for row in read_rows(path):
        word, _, reading = row.cells[0].partition("/")
        if not reading:
            raise row.error("expected a word and its reading, as in 滑舌/かつぜつ")
        if len(shared_tokenizer()(word)) > 1:
            yield Recorded(word.removesuffix("だ"), pronounceable(reading.removesuffix("だ")), {})


def _spoken(morpheme: Morpheme) -> str | None:
    if morpheme.pos == "特殊":
        return ""
    reading = morpheme.reading.partition("/")[0]
    if morpheme.subclass == "数詞" or not re.fullmatch("[ぁ-ゖァ-ヶー・]+", reading):
        return None
    if morpheme.pos in ("助詞", "接続詞"):
        reading = re.sub("は$", "わ", reading).replace("へ", "え")
    return pronounceable(reading)
