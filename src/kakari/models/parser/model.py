"""The parser: tokens in, bunsetsu and their probabilities out."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import compress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array, softmax, starts_of
from kakari.models.core.folds import Fold
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import ModelFormat, StoredModel
from kakari.models.parser.decoding import best_tree, is_projective
from kakari.models.parser.features import Layout, TokenEncoder, lay_out
from kakari.models.parser.network import Network
from kakari.models.parser.scores import ARC, COLUMNS, COORDINATION, IMPOSSIBLE, RELATION, RELATIONS, ParseScores
from kakari.models.vectors.model import WordVectors
from kakari.protocol import Bunsetsu, Token

FORMAT = ModelFormat("parser", 1)
_NO_SCORES = ParseScores(np.zeros((2, 0, 1)), [], np.zeros((1, COLUMNS)), 0)


class Parse(NamedTuple):
    bunsetsu: list[Bunsetsu]
    scores: ParseScores


class Parser:
    def __init__(self, stored: StoredModel, vectors: WordVectors) -> None:
        vectors.check_trained_with(stored)
        weights = dict(stored.arrays)
        self.fingerprint = stored.fingerprint
        self.held_out = Fold(*stored.config["held_out"]) if stored.config["held_out"] else None
        self.encoder = TokenEncoder(StringIndex(weights.pop("features")), vectors)
        self.network = Network(weights, vectors.matrix)

    def parse(self, texts: Sequence[str], sentences: Sequence[Sequence[Token]]) -> list[Parse]:
        """Parse a batch of texts, given the tokens of each."""
        worded = list(filter(None, sentences))
        parses = iter(self._parse(list(compress(texts, sentences)), worded) if worded else ())
        return [next(parses) if tokens else Parse([], _NO_SCORES) for tokens in sentences]

    def _parse(self, texts: list[str], sentences: list[Sequence[Token]]) -> list[Parse]:
        encoded, lengths = self.encoder(sentences), np.array([len(tokens) for tokens in sentences])
        states, start_logits = self.network.read_tokens(encoded, lengths)
        is_start = start_logits > 0
        is_start[starts_of(lengths)] = True
        layout = lay_out(encoded, lengths, is_start)
        # The spare row gives the batch's last root, which has no arc, something to index.
        logits = np.concatenate([self.network.score_arcs(states, layout), np.zeros((1, COLUMNS), np.float32)])
        arc_logits = by_slot(logits[:-1, ARC], layout)
        first_rows = layout.dependents.searchsorted(np.arange(len(arc_logits)))
        best_rows = first_rows + arc_logits.argmax(axis=1)
        best_heads = np.concatenate([layout.heads, [0]])[best_rows].tolist()
        best_relations = logits[best_rows, RELATION].argmax(axis=1).tolist()
        arcs = softmax(arc_logits)
        tables = np.array([arcs, arcs * by_slot(softmax(logits[:-1, RELATION])[:, COORDINATION], layout)])
        coordination, rows = tables[1].max(axis=1).tolist(), first_rows.tolist()
        tokens = [token for sentence in sentences for token in sentence]
        starts = [tokens[index]["start"] for index in layout.anchors[:, 0].tolist()]

        parses = []
        for text, last, size in zip(texts, layout.sizes.cumsum().tolist(), layout.sizes.tolist(), strict=True):
            first = last - size
            scores = ParseScores(tables[:, first:last], rows[first:last], logits, max(coordination[first:last]))
            heads = [head - first for head in best_heads[first : last - 1]] + [-1]
            relations = [RELATIONS[relation] for relation in best_relations[first : last - 1]]
            if not is_projective(heads):  # else each one's favourite head is already the best tree
                heads = best_tree(log_probabilities(np.array(scores.by_head()[0])))
                relations = [scores.relation(dependent, head) for dependent, head in enumerate(heads[:-1])]
            edges = [0, *starts[first + 1 : last], len(text)]
            bunsetsu: list[Bunsetsu] = [
                {"start": start, "end": end, "head": head, "relation": relation}
                for start, end, head, relation in zip(edges, edges[1:], heads, [*relations, RELATIONS[0]], strict=False)
            ]
            parses.append(Parse(bunsetsu, scores))
        return parses


def load_parser(vectors: WordVectors, folder: Path | None = None) -> Parser:
    """Stages that name the same folders share one copy."""
    return _shared(FORMAT.open(folder), vectors)


_shared = lru_cache(maxsize=2)(Parser)


def by_slot(values: Array, layout: Layout) -> Array:
    """One row for each bunsetsu, with a column for each of its candidate heads."""
    table = np.full((len(layout.anchors), layout.slots.max(initial=0) + 1), IMPOSSIBLE, np.float32)
    table[layout.dependents, layout.slots] = values
    return table


def log_probabilities(probabilities: Array) -> Array:
    logs: Array = np.log(probabilities + 1e-30)
    return logs
