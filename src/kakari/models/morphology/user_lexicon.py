"""The user's words as MeCab needs them."""

import csv
import io
import re
import subprocess
import sys
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

import unidic_lite

from kakari.models.morphology.normalise import normalise
from kakari.models.morphology.user_words import JOINER, USER, UserWord
from kakari.protocol.errors import SetupError
from kakari.text.marked_words import MarkedWords

_COMPILE = "import shlex, sys, fugashi; fugashi.build_dictionary(shlex.join(['kakari', *sys.argv[1:]]))"
_SPACE = re.compile(" ")


class UserLexicon:
    def __init__(self, words: Iterable[UserWord]) -> None:
        """Of two words that are spelt alike, the later counts."""
        spelt = {normalise(word.surface)[0]: word for word in words}
        self._spaced = MarkedWords(spelt, _SPACE)
        self._words = {spelling.replace(" ", JOINER): word for spelling, word in spelt.items()}

    def compile(self, folder: Path) -> Path:
        rows = (
            [spelling, *_costs(spelling, word), *_features(spelling, word)] for spelling, word in self._words.items()
        )
        return compile_rows(rows, folder)

    def joined(self, text: str) -> str:
        """A normalised text, with the spaces inside the user's words hidden from MeCab."""
        done = 0
        for space in _SPACE.finditer(text) if self._spaced.words else ():
            if spans := [span for span in self._spaced.around(text, space.start()) if span[0] >= done]:
                start, done = max(spans, key=lambda span: (-span[0], span[1]))
                text = text[:start] + text[start:done].replace(" ", JOINER) + text[done:]
        return text

    def preferred_line(self, line: str) -> str:
        """The user's word wins over UniDic's of the same spelling, unless that is a particle or a counter."""
        spelling, _, features = line.partition("\t")
        if spelling not in self._words or features.startswith("助") or "助数詞" in features:
            return line
        return f"{spelling}\t{_csv_line(_features(spelling, self._words[spelling]))}"


def compile_rows(rows: Iterable[Sequence[object]], folder: Path) -> Path:
    """In a process of its own, since MeCab's compiler exits on any complaint."""
    source, compiled = folder / "words.csv", folder / "words.dic"
    with source.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)
    arguments = ["-f", "utf8", "-t", "utf8", "-d", unidic_lite.DICDIR, "-u", str(compiled), str(source)]
    done = subprocess.run([sys.executable, "-P", "-c", _COMPILE, *arguments], capture_output=True, check=False)
    if done.returncode or not compiled.exists():
        raise SetupError(f"MeCab could not compile the user dictionary: {done.stderr.decode(errors='replace')[-300:]}")
    return compiled


def dictionary_arguments(paths: Sequence[Path]) -> list[str]:
    """MeCab's -u takes a list, so a path with a comma needs quotes."""
    return ["-u", _csv_line(paths)]


def _costs(spelling: str, word: UserWord) -> tuple[int, int, int]:
    """Cheaper than the pieces that it would fall into, but not so cheap as to break 東京都 for 京都."""
    cost = {1: 7000, 2: 4500}.get(len(spelling), max(-3000, 3000 - 700 * len(spelling)))
    return _context_id("left", word.pos), _context_id("right", word.pos), cost


def _features(spelling: str, word: UserWord) -> list[object]:
    """UniDic's fields."""
    reading, spoken = word.reading, word.pronunciation
    forms = [reading, spelling, spelling, spoken, spelling, spoken, _origin(word.pos), USER, *"***", *[reading] * 4]
    return [*_levels(word.pos), *"**", *forms, *"**", "*" if word.accent is None else word.accent, *"**"]


@cache
def _context_id(side: str, pos: str) -> int:
    """Where a plain word of this kind has its connection costs. MeCab would find none for a suffix such as 的."""
    wanted = ",".join([*_levels(pos), *"****", _origin(pos)])
    lines = Path(unidic_lite.DICDIR, f"{side}-id.def").read_text("utf-8").splitlines()
    return next(int(line.split()[0]) for line in lines if line.endswith(f" {wanted}"))


@cache
def _levels(pos: str) -> list[str]:
    return [*pos.split("-"), *"***"][:4]


def _origin(pos: str) -> str:
    return "固" if "固有名詞" in pos else "和"


def _csv_line(cells: Iterable[object]) -> str:
    csv.writer(line := io.StringIO(), lineterminator="").writerow(cells)
    return line.getvalue()
