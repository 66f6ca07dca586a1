"""Sentences from files of running text."""

import random
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

from kakari.text.files import read_lines
from kakari.text.splitting import split_text


def sample_sentences(paths: Iterable[Path], per_file: int, seed: int, longest: int = 120) -> list[str]:
    """An equal number from each file, shuffled together, so that no one large source sets the style."""
    generator = random.Random(seed)
    sample: list[str] = []
    for path in paths:
        lines = list(dict.fromkeys(read_lines(path)))
        generator.shuffle(lines)
        sentences = (found["text"] for line in lines for found in split_text(line, "auto"))
        sample += islice((text for text in sentences if len(text) <= longest), per_file)
    generator.shuffle(sample)
    return sample
