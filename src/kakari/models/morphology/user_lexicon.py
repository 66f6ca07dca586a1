"""The user's words as MeCab needs them."""

import csv
import io
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path

import unidic_lite

from kakari.models.morphology.normalise import normalise
from kakari.models.morphology.user_forms import Form, forms_of
from kakari.models.morphology.user_words import JOINER, USER, UserWord
from kakari.protocol.errors import SetupError
from kakari.text.kana import moras, to_katakana
from kakari.text.marked_words import MarkedWords

_COMPILE = "import shlex, sys, fugashi; fugashi.build_dictionary(shlex.join(['kakari', *sys.argv[1:]]))"
_SPACE = re.compile(" ")
_CONJUGATION_FORM, _LEMMA = 5, 10  # among UniDic's fields
_ONLY_FORM = Form("", "")
_FORM_COST = 3000  # as UniDic's own verbs cost more than its nouns


class UserLexicon:
    def __init__(self, words: Iterable[UserWord]) -> None:
        """Of two words that are spelt alike, the later counts."""
        spelt = {normalise(word.surface)[0]: word for word in words}
        self._spaced = MarkedWords(spelt, _SPACE)
        self._words = {spelling.replace(" ", JOINER): word for spelling, word in spelt.items()}
        self._conjugates = any(word.conjugation_type for word in spelt.values())

    def compile(self, folder: Path) -> Path:
        rows = (
            [*_opening(lemma, word, form), *_features(lemma, word, form)]
            for lemma, word in self._words.items()
            for form in _forms(lemma, word)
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
        lemma, form_name = spelling, ""
        if self._conjugates and features.startswith(("動詞", "形容詞")):
            fields = features.split(",")
            lemma, form_name = fields[_LEMMA], fields[_CONJUGATION_FORM]
        word = self._words.get(lemma)
        if word is None or features.startswith("助") or "助数詞" in features:
            return line
        forms = [form for form in _forms(lemma, word) if form.name in ("", form_name)]
        fits = [form for form in forms if _inflected(lemma, form) == spelling]
        return f"{spelling}\t{_csv_line(_features(lemma, word, fits[0]))}" if fits else line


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


def _forms(lemma: str, word: UserWord) -> Iterable[Form]:
    return forms_of(lemma, word.conjugation_type) if word.conjugation_type else [_ONLY_FORM]


def _inflected(plain: str, form: Form, script: Callable[[str], str] = str) -> str:
    return plain[:-1] + script(form.ending) if form.name else plain


def _opening(lemma: str, word: UserWord, form: Form) -> tuple[str, int, int, int]:
    """Its spelling, context ids and cost: less than its pieces', but not so little as to break 東京都 for 京都."""
    spelling = _inflected(lemma, form)
    cost = {1: 7000, 2: 4500}.get(len(spelling), max(-3000, 3000 - 700 * len(spelling)))
    cost += _FORM_COST * bool(form.name)
    context = ",".join([*_levels(word.pos), word.conjugation_type or "*", form.name or "*", *"**", _origin(word.pos)])
    return spelling, _context_ids("left")[context], _context_ids("right")[context], cost


def _features(lemma: str, word: UserWord, form: Form) -> list[object]:
    """UniDic's fields. A verb or an adjective with no accent given has the usual one, before its last mora."""
    kana, spoken = (_inflected(plain, form, to_katakana) for plain in (word.reading, word.pronunciation))
    spoken = f"{spoken[:-1]}ー" if form.name == "意志推量形" else spoken
    usual = len(moras(word.pronunciation)) - 1 if form.name else "*"
    accent = usual if word.accent is None else word.accent
    return [
        *_levels(word.pos),
        *[word.conjugation_type or "*", form.name or "*"],
        *[word.reading, lemma, _inflected(lemma, form), spoken, lemma, word.pronunciation],
        *[_origin(word.pos), USER, *"***", *[kana, word.reading] * 2, *"**"],
        *[accent, ("C1" if accent else "C2") if form.name else "*", form.modification or "*"],
    ]


@cache
def _context_ids(side: str) -> dict[str, int]:
    """Where a plain word of each kind has its connection costs. MeCab would find none for a suffix such as 的."""
    lines = Path(unidic_lite.DICDIR, f"{side}-id.def").read_text("utf-8").splitlines()
    return {context: int(number) for number, _, context in (line.partition(" ") for line in reversed(lines))}


@cache
def _levels(pos: str) -> list[str]:
    return [*pos.split("-"), *"***"][:4]


def _origin(pos: str) -> str:
    return "固" if "固有名詞" in pos else "和"


def _csv_line(cells: Iterable[object]) -> str:
    csv.writer(line := io.StringIO(), lineterminator="").writerow(cells)
    return line.getvalue()
