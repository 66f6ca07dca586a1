"""Check the case particles of sentences, and say which would be better."""

from collections.abc import Collection, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array, owners_of, positions_within
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import ModelFormat, StoredModel
from kakari.models.grammar.columns import Column
from kakari.models.grammar.lexemes import Lexeme, lexeme_for
from kakari.models.particles.chunks import NO_PARTICLE, PARTICLE, PARTICLES, SYNTAX, chunk, feature_names, syntax_of
from kakari.models.particles.network import Network
from kakari.models.vectors.model import WordVectors

FORMAT = ModelFormat("particles", 1)

# The odds that a writer who means one particle writes a given other. が, を, に and で are confused most. The other
# four are often right where one of those is likelier, as へ is for に.
_SLIP = 0.0063
_MEANT = np.array([1, 1, 1, 1, 0.3, 0.3, 0.3, 0.3])
_WRITTEN = np.array([1, 1, 1, 1, 0.3, 0.3, 0.3, 0.3])
_SLIPS = _SLIP * np.outer(_WRITTEN, _MEANT) * (1 - np.eye(len(PARTICLES)))  # (written, meant)


class Check(NamedTuple):
    score: float  # the probability that the particle is the one that was meant
    better: str | None  # another that is likelier there


UNCHECKED = Check(1, None)


def encode(lexemes: Sequence[Lexeme], features: StringIndex, vectors: WordVectors) -> tuple[Array, Array]:
    """The numbers of each word's features, and its row of the vectors."""
    numbers = [[features[name if name in features else name[0]] for name in feature_names(word)] for word in lexemes]
    return np.array(numbers), np.array([vectors.row(word.lemma or word.surface) for word in lexemes])


class ParticleModel:
    def __init__(self, stored: StoredModel, vectors: WordVectors) -> None:
        vectors.check_trained_with(stored)
        self._network, self._vectors = Network(stored.arrays), vectors
        self._features = StringIndex(stored.arrays["features"])
        self._syntax = Column(syntax_of, SYNTAX)
        self._embedded = Column(self._embed, np.float32, (self._network.word_width,))

    def check(self, sentences: Sequence[Sequence[Lexeme]], asked: Sequence[Collection[int]]) -> list[dict[int, Check]]:
        """For each sentence, the particles at the places asked about, by place.

        A wrong particle makes its siblings look wrong too. So where several do, the others are checked again with the
        worst one mended.
        """
        checks = self._check_once(sentences, asked)
        muddled = [index for index, found in enumerate(checks) if sum(one.score < 0.5 for one in found.values()) > 1]
        mended, others = [], []
        for index in muddled:
            found, words = checks[index], list(sentences[index])
            worst = min(found, key=lambda place: found[place].score)
            words[worst] = lexeme_for(found[worst].better, found[worst].better, "助詞-格助詞")
            mended.append(words)
            others.append({place for place in found if place != worst and found[place].score < 0.5})
        for index, again in zip(muddled, self._check_once(mended, others), strict=True):
            checks[index] |= again
        return checks

    def predict(self, sentences: Sequence[Sequence[Lexeme]]) -> tuple[Array, Array, Array]:
        """Each particle's place among all the words, which of `PARTICLES` it is, and the probability of each there."""
        lexemes = list(chain.from_iterable(sentences))
        chunks = chunk(self._syntax(lexemes), np.array(list(map(len, sentences))))
        written = chunks.particles[chunks.particles != NO_PARTICLE]
        return np.flatnonzero(chunks.roles == PARTICLE), written, self._network(self._embedded(lexemes), chunks)

    def _check_once(
        self, sentences: Sequence[Sequence[Lexeme]], asked: Sequence[Collection[int]]
    ) -> list[dict[int, Check]]:
        checks: list[dict[int, Check]] = [{} for _ in sentences]
        wanted = [index for index, places in enumerate(asked) if places]
        if not wanted:
            return checks
        words, written, probabilities = self.predict([sentences[index] for index in wanted])
        lengths = np.array([len(sentences[index]) for index in wanted])
        owners, places = owners_of(lengths)[words].tolist(), positions_within(lengths)[words].tolist()
        for owner, place, check in zip(owners, places, _checks(written, probabilities), strict=True):
            if place in asked[wanted[owner]]:
                checks[wanted[owner]][place] = check
        return checks

    def _embed(self, lexemes: list[Lexeme]) -> Array:
        features, rows = encode(lexemes, self._features, self._vectors)
        return self._network.embed(features, self._vectors.matrix[rows])


def _checks(written: Array, probabilities: Array) -> Iterator[Check]:
    """By Bayes' rule: either what is written was meant, or another particle was and the writer slipped."""
    rows, slips = np.arange(len(written)), probabilities * _SLIPS[written]
    own, meant = probabilities[rows, written], slips.argmax(axis=1)
    scores, is_likelier = own / (own + slips.sum(axis=1)), probabilities[rows, meant] > own
    for score, particle, is_better in zip(scores.tolist(), meant.tolist(), is_likelier.tolist(), strict=True):
        yield Check(score, PARTICLES[particle] if is_better else None)
