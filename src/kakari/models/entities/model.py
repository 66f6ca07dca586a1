"""The tagger: tokens in, entities out."""

from collections.abc import Sequence
from itertools import chain, compress

import numpy as np

from kakari.models.core.arrays import Array, owners_of
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import ModelFormat, StoredModel
from kakari.models.entities.evidence import Evidence
from kakari.models.entities.gazetteer import Gazetteer
from kakari.models.entities.tags import OUTSIDE, TAG_OF, TYPES, likely_spans, marginals
from kakari.models.morphology.unidic import Located
from kakari.models.networks.reader import TokenReader
from kakari.models.networks.tokens import TokenEncoder
from kakari.models.parser.loading import OpenEncoder, encoder_of, load_encoder
from kakari.models.parser.subwords import spans_of, token_states
from kakari.models.vectors.model import WordVectors
from kakari.protocol import Token
from kakari.protocol.sentence import Entity

FORMAT = ModelFormat("entities", 1)
MIN_SCORE = 0.5
_NOT_WEIGHTS = ("features", "names", "name_kinds")

# Logits added for a name in the user's dictionary. They outweigh the tagger's doubts, but not its certainties: 田中 in
# 田中工業 is still part of a company. A plain 固有名詞 gets less, as any word whose row gives no part of speech is one.
_USERS_TYPE, _USERS_NAME = 4.0, 2.0
_TYPE_OF_POS = {"名詞-固有名詞-人名": "person", "名詞-固有名詞-地名": "location"}


class Tagger:
    def __init__(self, stored: StoredModel, vectors: WordVectors, open_encoder: OpenEncoder = load_encoder) -> None:
        vectors.check_trained_with(stored)
        self.fingerprint = stored.fingerprint
        self._encoder = TokenEncoder(StringIndex(stored.arrays["features"]), vectors)
        self._evidence = Evidence(Gazetteer.from_arrays(stored.arrays))
        self._network = TokenReader({n: a for n, a in stored.arrays.items() if n not in _NOT_WEIGHTS}, vectors.matrix)
        self._encode = encoder_of(stored, None, open_encoder)

    def __call__(
        self,
        texts: Sequence[str],
        sentences: Sequence[Sequence[Token]],
        user_words: Sequence[Sequence[Located]],
        min_score: float = MIN_SCORE,
    ) -> list[list[Entity]]:
        """The entities of each text, given its tokens and those of the user's words that it has."""
        entities: list[list[Entity]] = [[] for _ in texts]
        if not any(sentences):
            return entities
        lengths, tokens = np.array(list(map(len, sentences))), list(chain.from_iterable(sentences))
        logits = self.logits(list(compress(texts, sentences)), list(filter(None, sentences)))
        for stop, own, words in zip(lengths.cumsum().tolist(), sentences, user_words, strict=True):
            for word in words:
                _favour(word, own, logits[stop - len(own) : stop])
        owners = owners_of(lengths)
        for probability, first, stop, kind in likely_spans(marginals(logits, lengths[lengths > 0]), min_score):
            start, end = tokens[first]["start"], tokens[stop - 1]["end"]
            entities[owners[first]].append(Entity(start=start, end=end, type=TYPES[kind], score=round(probability, 3)))
        return entities

    def logits(self, texts: Sequence[str], sentences: Sequence[Sequence[Token]]) -> Array:
        """(tokens, tags), for sentences that are not empty."""
        encoded, lengths = self._encoder(sentences), np.array(list(map(len, sentences)))
        contexts = token_states(self._encode, texts, list(map(spans_of, sentences))) if self._encode else None
        states = self._network.read(encoded, lengths, marks=self._evidence(sentences), contexts=contexts)
        return self._network.linear("tag", np.maximum(self._network.linear("hidden", states), 0))


def _favour(word: Located, tokens: Sequence[Token], logits: Array) -> None:
    start, end, lexeme = word
    if not lexeme.pos.startswith("名詞-固有名詞"):
        return
    own = [index for index, token in enumerate(tokens) if start <= token["start"] < end]
    logits[own, OUTSIDE] -= _USERS_NAME
    for pos, kind in _TYPE_OF_POS.items():
        if lexeme.pos.startswith(pos):
            logits[np.ix_(np.array(own, int), TAG_OF[:, TYPES.index(kind)])] += _USERS_TYPE
