"""The user's own words: a CSV of surface, reading, and optionally accent and part of speech."""

import csv
import io
import re
import subprocess
import sys
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import unidic_lite

from kakari.models.morphology.normalise import normalise
from kakari.protocol.errors import InputError, SetupError, unknown_name
from kakari.text.files import read_lines
from kakari.text.kana import moras, pronounceable, to_katakana

USER = "user"  # marks the user's words, in a field of UniDic's that we have no other use for
JOINER = "␣"  # for the space inside a word such as Visual Studio, which MeCab would cut at
PARTS_OF_SPEECH = {
    "固有名詞": "名詞-固有名詞-一般",
    "名詞": "名詞-普通名詞-一般",
    "普通名詞": "名詞-普通名詞-一般",
    "サ変名詞": "名詞-普通名詞-サ変可能",
    "人名": "名詞-固有名詞-人名-一般",
    "姓": "名詞-固有名詞-人名-姓",
    "名": "名詞-固有名詞-人名-名",
    "地名": "名詞-固有名詞-地名-一般",
    "形状詞": "形状詞-一般",
    "形容動詞": "形状詞-一般",
    "副詞": "副詞",
    "感動詞": "感動詞-一般",
    "接尾辞": "接尾辞-名詞的-一般",
    "接頭辞": "接頭辞",
}
_HEADINGS = re.compile(
    "reading|yomi|kana|pronunciation|読み|よみ(がな|かた)?$|ヨミ(ガナ)?$|ふりがな|フリガナ|発音|カナ$", re.IGNORECASE
)
_LONGEST_WORD = 100
_COMPILE = "import shlex, sys, fugashi; fugashi.build_dictionary(shlex.join(['kakari', *sys.argv[1:]]))"


class UserWord(NamedTuple):
    surface: str
    reading: str
    accent: int | None
    pos: str


def read_user_words(path: Path, on_bad_row: Callable[[InputError], None]) -> Iterator[UserWord]:
    lines = list(read_lines(path, on_bad_line=on_bad_row))
    delimiter = max(",\t;", key=lambda mark: sum(mark in line for line in lines))
    has_begun = False
    for number, line in enumerate(lines, 1):
        try:
            if line.count('"') % 2:
                raise ValueError("an unmatched quotation mark; a cell cannot hold a line break")
            cells = [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]
            is_heading = not has_begun and len(cells) > 1 and _HEADINGS.match(unicodedata.normalize("NFKC", cells[1]))
            if any(cells) and not is_heading and not line.startswith(("# ", "sep=")) and "\ufffd" not in line:
                yield _word(*[*cells, "", "", ""][:4])
                has_begun = True
        except (ValueError, csv.Error) as error:
            on_bad_row(InputError(f"{path}:{number}: {error}"))


def _word(surface: str, reading: str, accent: str, pos: str) -> UserWord:
    if not 0 < len(surface) <= _LONGEST_WORD or not surface.replace("　", " ").isprintable():
        raise ValueError(f"a word is 1 to {_LONGEST_WORD} printable characters")
    kana = re.sub(r"[\s・]", "", to_katakana(unicodedata.normalize("NFKC", reading)))
    if not re.fullmatch("[ァ-ヶ][ァ-ヶー]{0,199}", kana):
        raise ValueError(f"the second column must be the reading in kana, not {reading!r}")
    nucleus = re.fullmatch(r"(\d{1,3})(?:\.0+)?", unicodedata.normalize("NFKC", accent))
    if accent and not (nucleus and int(nucleus[1]) <= len(moras(pronounceable(kana)))):
        raise ValueError(f"the accent is 0, or the number of one of {kana}'s moras, not {accent!r}")
    pos = pos if pos in PARTS_OF_SPEECH.values() else PARTS_OF_SPEECH.get(pos or "固有名詞", pos)
    if pos not in PARTS_OF_SPEECH.values():
        raise ValueError(unknown_name("part of speech", pos, list(PARTS_OF_SPEECH)))
    return UserWord(surface, kana, int(nucleus[1]) if nucleus else None, pos)


def compile_user_words(words: Sequence[UserWord], folder: Path) -> Path:
    """In a process of its own, since MeCab's compiler exits on any complaint."""
    source, compiled = folder / "words.csv", folder / "words.dic"
    with source.open("w", encoding="utf-8", newline="") as file:
        rows = {row[0]: row for row in map(_unidic_row, words)}  # of two rows for a word, the later counts
        csv.writer(file, lineterminator="\n").writerows(rows.values())
    arguments = ["-f", "utf8", "-t", "utf8", "-d", unidic_lite.DICDIR, "-u", str(compiled), str(source)]
    done = subprocess.run([sys.executable, "-P", "-c", _COMPILE, *arguments], capture_output=True, check=False)
    if done.returncode or not compiled.exists():
        raise SetupError(f"MeCab could not compile the user dictionary: {done.stderr.decode(errors='replace')[-300:]}")
    return compiled


def output_lines(words: Sequence[UserWord]) -> dict[str, str]:
    """What MeCab prints for each, by its normalised spelling."""
    lines = {}
    for surface, _, _, _, *features in map(_unidic_row, words):
        csv.writer(line := io.StringIO(), lineterminator="").writerow(features)
        lines[str(surface)] = f"{surface}\t{line.getvalue()}"
    return lines


def _unidic_row(word: UserWord) -> list[object]:
    surface, spoken = normalise(word.surface)[0].replace(" ", JOINER), pronounceable(word.reading)
    levels = [*word.pos.split("-"), "*", "*", "*"][:4]
    # Cheaper than the pieces that it would fall into, but not so cheap as to break 東京都 for 京都.
    cost = {1: 7000, 2: 4500}.get(len(surface), max(-3000, 3000 - 700 * len(surface)))
    origin = "固" if "固有名詞" in word.pos else "和"  # MeCab looks its connection costs up by this
    forms = [word.reading, surface, surface, spoken, surface, spoken, origin, USER, *"***", *[word.reading] * 4, *"**"]
    return [surface, "", "", cost, *levels, "*", "*", *forms, "*" if word.accent is None else word.accent, "*", "*"]
