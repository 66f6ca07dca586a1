"""A part of speech, a head and a relation for each token.

A UD Japanese tree has two kinds of word. A *leader* has its head to the right, or is the root; a *follower*, such as a
particle, hangs on a word just before it. A leader and its followers are a *chunk*, and between chunks the tree is
head-final, like that between bunsetsu. So a tag for each token settles the followers, and the parser's search the rest.
"""

from collections.abc import Sequence
from itertools import chain, compress, islice
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array, last_true, owners_of, starts_of
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import ModelFormat, StoredModel
from kakari.models.networks.tokens import TokenEncoder
from kakari.models.parser.decoding import best_tree, is_projective
from kakari.models.parser.features import Layout, by_slot, lay_out
from kakari.models.parser.outputs import IMPOSSIBLE
from kakari.models.ud.conventions import apply_conventions, interjections_in
from kakari.models.ud.evidence import evidence_of, places_in_tree
from kakari.models.ud.network import ARC, RELATIONS, Network
from kakari.models.vectors.model import WordVectors
from kakari.protocol import Sentence, Token
from kakari.protocol.sentence import UdWord

FORMAT = ModelFormat("ud", 1)
_LAST_RESORT = IMPOSSIBLE / 10  # punctuation as a head
LEADER = ""  # in a tag, for the relation, which a leader gets from its arc


class Tag(NamedTuple):
    upos: str
    deprel: str


class UdParser:
    def __init__(self, stored: StoredModel, vectors: WordVectors) -> None:
        vectors.check_trained_with(stored)
        weights = dict(stored.arrays)
        self._encoder = TokenEncoder(StringIndex(weights.pop("features")), vectors)
        self._is_attested = weights.pop("attested")  # (tags, relations): whether such a leader ever had that relation
        self._network = Network(weights, vectors.matrix)
        self._relations = np.array(stored.config["relations"], object)
        self._upos, self._deprels = np.array(stored.config["tags"], object).T
        self._leads, self._is_fixed = self._deprels == LEADER, self._deprels == "fixed"
        self._is_punctuation = self._upos == "PUNCT"

    def __call__(self, sentences: Sequence[Sentence], tokens: Sequence[Sequence[Token]]) -> list[list[UdWord]]:
        """`tokens` are the sentences' own, perhaps with their lexemes."""
        if not any(tokens):
            return [[] for _ in tokens]
        words = iter(self._parse(list(compress(sentences, tokens)), list(filter(None, tokens))))
        return [list(islice(words, len(own))) for own in tokens]

    def _parse(self, sentences: list[Sentence], tokens: list[Sequence[Token]]) -> list[UdWord]:
        encoded, lengths, evidence = self._encoder(tokens), np.array(list(map(len, tokens))), evidence_of(sentences)
        states, firsts = self._network.read(encoded, lengths, marks=evidence.marks), starts_of(lengths)
        all_tokens = list(chain.from_iterable(tokens))
        interjections = interjections_in(all_tokens)
        tags = self._best_tags(self._network.linear("tag", states), lengths, np.union1d(firsts, interjections))

        layout = lay_out(encoded, lengths, self._leads[tags])
        leaders = layout.anchors[:, 0]
        logits = self._network.score_arcs(states, layout, places_in_tree(evidence, layout))
        logits[:, ARC] += _LAST_RESORT * self._is_punctuation[tags[leaders[layout.heads]]]
        arcs = _best_arcs(logits[:, ARC], layout)
        dependents = leaders[layout.dependents[arcs]]
        relations = np.where(self._is_attested[tags[dependents]], logits[arcs, RELATIONS], IMPOSSIBLE).argmax(axis=1)

        heads, deprels = self._heads_of_followers(tags, firsts), self._deprels[tags]
        heads[dependents], deprels[dependents] = leaders[layout.heads[arcs]], self._relations[relations]
        upos = self._upos[tags]
        apply_conventions(all_tokens, interjections, upos, deprels)
        heads -= firsts.repeat(lengths)
        roots = leaders[layout.sizes.cumsum() - 1]
        heads[roots], deprels[roots] = -1, "root"
        rows = zip(upos.tolist(), heads.tolist(), deprels.tolist(), strict=True)
        return [{"upos": tag, "head": head, "deprel": deprel} for tag, head, deprel in rows]

    def _best_tags(self, logits: Array, lengths: Array, leaders: Array) -> Array:
        """The `leaders` must be such. An opening bracket with no word after it must not, or it would be the root."""
        tags: Array = logits.argmax(axis=1)
        last_words = last_true(self._leads[tags] & ~self._is_punctuation[tags])[lengths.cumsum() - 1]
        is_trailing = np.arange(len(tags)) > last_words.repeat(lengths)
        for which, may_be in (is_trailing, ~self._leads), (leaders, self._leads):
            tags[which] = np.where(may_be, logits[which], IMPOSSIBLE).argmax(axis=1)
        return tags

    def _heads_of_followers(self, tags: Array, firsts: Array) -> Array:
        """The first word of its fixed expression, or else the latest leader that is not an opening bracket."""
        may_head = self._leads[tags] & ~self._is_punctuation[tags]
        may_head[firsts] = True
        is_fixed = self._is_fixed[tags]
        return np.where(is_fixed, last_true(~is_fixed), last_true(may_head))


def _best_arcs(scores: Array, layout: Layout) -> Array:
    """Which candidate arcs are in each sentence's best tree: one for every chunk but its root, in order."""
    chunks = np.arange(len(layout.anchors))
    first_arcs = layout.dependents.searchsorted(chunks)
    stops = layout.sizes.cumsum()
    is_dependent = chunks < (stops - 1)[owners_of(layout.sizes)]
    arcs: Array = first_arcs + by_slot(scores, layout).argmax(axis=1)
    heads = np.full(len(chunks), -1)
    heads[is_dependent] = layout.heads[arcs[is_dependent]]
    for first, stop in zip((stops - layout.sizes).tolist(), stops.tolist(), strict=True):
        if not is_projective((heads[first:stop] - first).tolist()):  # else each one's favourite is the best tree
            own = np.arange(first_arcs[first], first_arcs[stop - 1])
            cells, size = (layout.dependents[own] - first, layout.heads[own] - first), stop - first
            table, numbers = np.full((size, size), -np.inf), np.zeros((size, size), int)
            table[cells], numbers[cells] = scores[own], own
            arcs[first : stop - 1] = numbers[np.arange(size - 1), best_tree(table)[:-1]]
    chosen: Array = arcs[is_dependent]
    return chosen
