"""Sentences from files of running text."""

import random
from collections.abc import Iterable, Sequence
from fnmatch import fnmatch
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from kakari.text.files import read_lines
from kakari.text.splitting import split_text

_LONGEST_SENTENCE = 120


class Weight(NamedTuple):
    """How much the files whose names match a pattern count."""

    pattern: str
    value: float

    def __str__(self) -> str:
        return f"{self.pattern}={np.format_float_positional(self.value, trim='-')}"  # as `--weight` takes it


def weight_of(path: Path, weights: Sequence[Weight]) -> float:
    """The first that matches counts."""
    return next((weight for pattern, weight in weights if fnmatch(path.name, pattern)), 1.0)


def sample_sentences(paths: Iterable[Path], per_file: int, seed: int, weights: Sequence[Weight] = ()) -> list[str]:
    """So many from each file, times its weight, shuffled together, so that no one large source sets the style.

    A larger sample holds every sentence of a smaller one, so what was cached for that still serves.
    """
    sample: list[str] = []
    for path in paths:
        lines = list(dict.fromkeys(read_lines(path)))
        random.Random(f"{seed}/{path.name}").shuffle(lines)
        sentences = (found["text"] for line in lines for found in split_text(line, "auto"))
        count = round(per_file * weight_of(path, weights))
        sample += islice((text for text in sentences if len(text) <= _LONGEST_SENTENCE), count)
    random.Random(seed).shuffle(sample)
    return sample
