"""What the tagger learns from: a treebank's entities, and teachers' probabilities on raw text."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from kakari.corpus.progress import progress
from kakari.models.core.arrays import Array, starts_of
from kakari.models.entities.evidence import Evidence
from kakari.models.entities.model import Tagger
from kakari.models.entities.tags import OUTSIDE, TAG_OF, TAGS, TYPES, marginals, places_in
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.networks.tokens import TokenEncoder
from kakari.models.parser.subwords import spans_of
from kakari.protocol import Token
from kakari.training.datasets.knp import GoldEntity, GoldSentence

_BATCH_SENTENCES = 256
_HINT = 0.05  # the probability of being in an entity from which a token has something to teach
_PLAIN_ONE_IN = 4  # of the raw sentences without such a token, which are most, only so many are kept


class Example(NamedTuple):
    text: str
    spans: Array  # (tokens, 2)
    encoded: Array
    marks: Array
    wanted: Array  # (tokens, tags): probabilities, or zeros where nothing is to be learned


class ExampleMaker(NamedTuple):
    encoder: TokenEncoder
    evidence: Evidence

    def from_treebank(self, treebank: Sequence[GoldSentence]) -> Iterator[Example]:
        entities = {gold.text: gold.entities for gold in treebank}
        for texts, sentences in _tokenised(list(entities), "reading"):
            wanted = [_gold_tags(entities[text], spans_of(own)) for text, own in zip(texts, sentences, strict=True)]
            yield from self._examples(texts, sentences, np.concatenate(wanted))

    def distilled(self, raw: Sequence[str], teachers: Sequence[Tagger]) -> Iterator[Example]:
        for texts, sentences in _tokenised(raw, "labelling"):
            lengths = np.array(list(map(len, sentences)))
            opinions = [marginals(teacher.logits(texts, sentences), lengths) for teacher in teachers]
            examples = self._examples(texts, sentences, np.mean(opinions, axis=0).astype(np.float16))
            for number, example in enumerate(examples):
                if example.wanted[:, OUTSIDE].min() < 1 - _HINT or number % _PLAIN_ONE_IN == 0:
                    yield example

    def _examples(self, texts: list[str], sentences: list[Sequence[Token]], wanted: Array) -> Iterator[Example]:
        cuts = starts_of(np.array(list(map(len, sentences))))[1:]
        columns = (np.split(rows, cuts) for rows in (self.encoder(sentences), self.evidence(sentences), wanted))
        return map(Example, texts, map(spans_of, sentences), *columns)


def _tokenised(texts: Sequence[str], label: str) -> Iterator[tuple[list[str], list[Sequence[Token]]]]:
    """In batches, without those that have no token."""
    analyse = shared_tokenizer().analyse
    for start in progress(range(0, len(texts), _BATCH_SENTENCES), label):
        if batch := {text: words for text in texts[start : start + _BATCH_SENTENCES] if (words := analyse(text)[0])}:
            yield list(batch), list(batch.values())


def _gold_tags(entities: Sequence[GoldEntity], spans: Array) -> Array:
    """Nothing is learned from an optional entity, or from one that starts or ends inside one of our tokens."""
    wanted = np.zeros((len(spans), TAGS), np.float16)
    wanted[:, OUTSIDE] = 1
    for start, end, kind in entities:
        own = np.flatnonzero((spans[:, 0] < end) & (start < spans[:, 1]))
        wanted[own] = 0
        if kind in TYPES and len(own) and (spans[own[0], 0], spans[own[-1], 1]) == (start, end):
            wanted[own, TAG_OF[places_in(len(own)), TYPES.index(kind)]] = 1
    return wanted
