"""Read CoNLL-U into character offsets, which fit any tokenizer."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from kakari.protocol.errors import InputError
from kakari.text.files import read_lines

_COLUMNS = 10
_NOT_A_WORD = re.compile(r"#|\d+[-.]\d+\t")  # a comment, a multiword token or an empty node
UPOS = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()


class GoldWord(NamedTuple):
    start: int
    end: int
    upos: str
    head: int  # a word's index, or -1
    deprel: str


class GoldTree(NamedTuple):
    text: str
    words: list[GoldWord]


def read_conllu(paths: Iterable[Path]) -> Iterator[GoldTree]:
    for path in paths:
        trees = [_tree(rows) for rows in read_rows(path)]
        if not trees:
            raise InputError(f"{path}: no sentence in CoNLL-U")
        yield from trees


def read_rows(path: Path) -> Iterator[list[tuple[str, list[str]]]]:
    """For each sentence, its words' places in the file and their columns."""
    for has_text, lines in groupby(enumerate(read_lines(path), 1), lambda numbered: bool(numbered[1].strip())):
        rows = [(f"{path}:{n}", line.split("\t")) for n, line in lines if has_text and not _NOT_A_WORD.match(line)]
        for place, columns in rows:
            if len(columns) != _COLUMNS:
                raise InputError(f"{place}: CoNLL-U has {_COLUMNS} columns between tabs, not {len(columns)}")
        if rows:
            yield rows


def _tree(rows: list[tuple[str, list[str]]]) -> GoldTree:
    text, words = "", []
    for index, (place, columns) in enumerate(rows):
        number, form, _, upos, _, _, head, deprel, _, misc = map(str.strip, columns)
        if number != str(index + 1):
            raise InputError(f"{place}: expected word {index + 1}, not {number!r}; a blank line ends each sentence")
        if not head.isdecimal() or int(head) > len(rows) or int(head) == index + 1:
            raise InputError(f"{place}: the head is 0 or another word's number, not {head!r}")
        if upos not in UPOS:
            raise InputError(f"{place}: {upos!r} is not a universal part of speech")
        if not form or not re.fullmatch("[a-z]+(:[a-z]+)?", deprel):
            raise InputError(f"{place}: a word needs a form, and a relation such as nsubj")
        words.append(GoldWord(len(text), len(text) + len(form), upos, int(head) - 1, deprel))
        text += form if "SpaceAfter=No" in misc.split("|") else f"{form} "
    return GoldTree(text.rstrip(), words)
