"""Raw text as numbered words, and the share of it that each epoch reads."""

from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import NamedTuple

import numpy as np

from kakari.corpus.progress import progress
from kakari.models.core.arrays import Array
from kakari.models.grammar.lexemes import Lexeme
from kakari.models.morphology.normalise import normalise
from kakari.models.morphology.unidic import Tagger, read_line
from kakari.models.particles.chunks import PARTICLES
from kakari.text.files import read_lines
from kakari.text.splitting import split_text
from kakari.training.datasets.raw_text import Weight, weight_of

_LONGEST = 120  # characters


class Text(NamedTuple):
    lexemes: list[Lexeme]
    words: Array  # the sentences end to end, as places in `lexemes`
    lengths: Array  # of each sentence
    epochs: list[Array]  # the sentences that each reads


def read_text(paths: Sequence[Path], weights: Sequence[Weight], epochs: int, seed: int) -> Text:
    """An epoch reads the share of each file that its weight gives, going on from where the last one stopped."""
    generator, tagger = np.random.default_rng(seed), Tagger()
    numbers: defaultdict[str, int] = defaultdict(count().__next__)  # by MeCab's line: tokens would cost twice as much
    words, lengths = array("i"), array("i")
    turns = []
    for path in paths:
        sentences = list(dict.fromkeys(_sentences(path)))
        wanted = round(weight_of(path, weights) * len(sentences)) * epochs
        chosen = generator.permutation(len(sentences))[:wanted]
        turns.append(len(lengths) + np.resize(np.arange(len(chosen)), wanted).reshape(epochs, -1))
        for index in progress(chosen.tolist(), path.name):
            lines = tagger.lines(normalise(sentences[index])[0])
            words.extend(map(numbers.__getitem__, lines))
            lengths.append(len(lines))
    return Text(
        list(map(read_line, numbers)), np.array(words, np.int32), np.array(lengths, int), list(np.hstack(turns))
    )


def _sentences(path: Path) -> Iterator[str]:
    """Those that may have a particle to learn from."""
    for line in read_lines(path):
        for text in [found["text"] for found in split_text(line, "auto")] if "。" in line[:-2] else [line]:
            if len(text) <= _LONGEST and any(particle in text for particle in PARTICLES):
                yield text
