"""The parser: tokens in, bunsetsu and their probabilities out."""

from collections.abc import Iterator, Sequence
from itertools import chain, compress, pairwise
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array, starts_of
from kakari.models.core.folds import Fold
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import ModelFormat, StoredModel
from kakari.models.morphology.supplement import set_phrases
from kakari.models.networks.tokens import TokenEncoder
from kakari.models.parser.decoding import arc_scores, best_tree, is_projective
from kakari.models.parser.features import lay_out
from kakari.models.parser.network import Network
from kakari.models.parser.scores import BatchScores, ParseScores
from kakari.models.parser.set_phrases import join_set_phrases
from kakari.models.parser.subwords import Encode, spans_of, token_states
from kakari.models.vectors.model import WordVectors
from kakari.protocol import Bunsetsu, Token
from kakari.protocol.sentence import Relation

FORMAT = ModelFormat("parser", 2)


class Parse(NamedTuple):
    bunsetsu: list[Bunsetsu]
    scores: ParseScores | None  # None for a sentence without tokens


class ReadTokens(NamedTuple):
    """A batch's tokens, end to end."""

    encoded: Array
    states: Array
    start_logits: Array


class Parser:
    def __init__(self, stored: StoredModel, vectors: WordVectors, encode: Encode | None = None) -> None:
        vectors.check_trained_with(stored)
        weights, self._encode = dict(stored.arrays), encode
        self.fingerprint = stored.fingerprint
        self.held_out = Fold(*stored.config["held_out"]) if stored.config["held_out"] else None
        self.encoder = TokenEncoder(StringIndex(weights.pop("features")), vectors)
        self.network = Network(weights, vectors.matrix)
        self._set_phrases = set_phrases()

    def parse(self, texts: Sequence[str], sentences: Sequence[Sequence[Token]]) -> list[Parse]:
        """Parse a batch of texts, given the tokens of each."""
        worded = list(filter(None, sentences))
        parses = self._parse(list(compress(texts, sentences)), worded)
        return [next(parses) if tokens else Parse([], None) for tokens in sentences]

    def read_tokens(self, texts: Sequence[str], sentences: Sequence[Sequence[Token]]) -> ReadTokens:
        encoded, lengths = self.encoder(sentences), np.array([len(tokens) for tokens in sentences])
        contexts = token_states(self._encode, texts, list(map(spans_of, sentences))) if self._encode else None
        return ReadTokens(encoded, *self.network.read_tokens(encoded, lengths, contexts))

    def _parse(self, texts: list[str], sentences: list[Sequence[Token]]) -> Iterator[Parse]:
        encoded, states, start_logits = self.read_tokens(texts, sentences)
        lengths = np.array([len(tokens) for tokens in sentences])
        is_start = start_logits > 0
        for text, tokens, first in zip(texts, sentences, starts_of(lengths).tolist(), strict=True):
            is_start[first] = True
            join_set_phrases(self._set_phrases, text, tokens, is_start[first : first + len(tokens)])
        layout = lay_out(encoded, lengths, is_start)
        batch = BatchScores(self.network.score_arcs(states, layout), layout)
        heads, relations = batch.favourites()
        all_tokens = list(chain.from_iterable(sentences))
        starts = [all_tokens[index]["start"] for index in layout.anchors[:, 0].tolist()]
        for text, (first, stop) in zip(texts, pairwise([0, *layout.sizes.cumsum().tolist()]), strict=True):
            scores, root = ParseScores(batch, slice(first, stop)), stop - 1
            tree = _tree([head - first for head in heads[first:root]], relations[first:root], scores)
            spans = pairwise([0, *starts[first + 1 : stop], len(text)])
            bunsetsu: list[Bunsetsu] = [
                {"start": start, "end": end, "head": head, "relation": relation}
                for (start, end), head, relation in zip(spans, *tree, strict=True)
            ]
            yield Parse(bunsetsu, scores)


def _tree(favourites: list[int], relations: list[Relation], scores: ParseScores) -> tuple[list[int], list[Relation]]:
    """The heads and relations, with the root's. Unless they cross, each one's favourite arcs are the best tree."""
    heads = [*favourites, -1]
    if not is_projective(heads):
        heads = best_tree(arc_scores(scores.by_slot()[0]))
        relations = [scores.relation(dependent, head) for dependent, head in enumerate(heads[:-1])]
    return heads, [*relations, "dependency"]
