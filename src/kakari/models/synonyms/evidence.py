"""What a word's context says for and against each of its candidates."""

from collections.abc import Sequence

import numpy as np

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array
from kakari.models.core.hashing import Templates, hashed
from kakari.models.grammar.phrases import frame_key
from kakari.models.synonyms.constructions import CONSTRUCTIONS
from kakari.models.synonyms.fit import FrameFit
from kakari.models.synonyms.table import SynonymTable
from kakari.models.synonyms.uses import MOST_RELATIONS, Use
from kakari.models.synonyms.vocabulary import Vocabulary
from kakari.models.synonyms.words import KINDS, NOUN, Word
from kakari.text.inflection import NA_ADJECTIVE

SURPRISAL_STEP = 0.05  # of the bytes that hold -log P(construction | word)
_USUAL_LOG_DENSITY, _USUAL_COSINE = -6, 0.7
_TEMPLATES = Templates(
    "kind {kind} as {construction}",
    "word {word} as {construction}",
    "word {word} after {before}",
    "word {word} before {after}",
    "word {word} with {case} {partner}",
    "candidate {candidate} as {construction}",
    "pair {word} {candidate} as {construction}",
    "pair {word} {candidate} with {case}",
    "pair {word} {candidate} with {case} {partner}",
    "pair {word} {candidate} before {after}",
)


def shifted(weights: Array, by: float) -> Array:
    """Weights for `Evidence.features` that give every candidate so much more: it has one of the first two features."""
    by_kind = weights.reshape(len(KINDS), -1).copy()
    by_kind[:, :2] += by
    return by_kind.ravel()


class Evidence:
    """Candidates come as parallel arrays: the index of the use that each is for, and its number in the vocabulary."""

    def __init__(self, vocabulary: Vocabulary, general: SynonymTable, frames: FrameDictionary) -> None:
        self._vocabulary, self._general, self._fit = vocabulary, general, FrameFit(frames)

    def features(self, uses: Sequence[Use], owners: Array, candidates: Array) -> Array:
        """(candidates, features). Each kind of word has columns of its own, and 0 says nothing."""
        vocabulary = self._vocabulary
        fields = vocabulary.lemmas[candidates], vocabulary.kinds[candidates], vocabulary.conjugation_types[candidates]
        # The words themselves come first, to be compared with.
        words = [*(use.word for use in uses), *map(Word, *fields)]
        contexts = [*uses, *(uses[owner] for owner in owners.tolist())]
        is_alone = np.array([use.is_alone for use in uses])[owners]
        columns = np.column_stack(
            [is_alone, ~is_alone, *self._construction(words, contexts, owners), *self._frames(words, contexts, owners)]
        )
        kinds = np.array([KINDS.index(use.word.kind) for use in uses])[owners]
        by_kind = np.zeros((len(owners), len(KINDS), columns.shape[1]), np.float32)
        by_kind[np.arange(len(owners)), kinds] = columns
        return by_kind.reshape(len(owners), -1)

    def keys(self, uses: Sequence[Use], owners: Array, candidates: Array) -> Array:
        """(templates, candidates): the sparse features, which remember what labels said of particular words."""
        rows = [
            (*use.word[:2], use.construction, use.before, use.after, *(*use.relations, ("", ""))[0]) for use in uses
        ]
        names = "word", "kind", "construction", "before", "after", "case", "partner"
        hashes = hashed([field for row in rows for field in row]).reshape(2, len(uses), -1)[:, owners]
        columns = {name: hashes[:, :, column] for column, name in enumerate(names)}
        return _TEMPLATES.keys(len(owners), candidate=self._vocabulary.hashes[:, candidates], **columns)

    def _construction(self, words: Sequence[Word], contexts: Sequence[Use], owners: Array) -> list[Array]:
        """Whether text puts the candidate in this construction as readily as the word."""
        numbers = self._general.words.numbers(word.key for word in words)
        constructions = [CONSTRUCTIONS[use.word.kind].index(use.construction) for use in contexts]
        surprisals = self._general.arrays["surprisals"][numbers, constructions] * SURPRISAL_STEP
        own = slice(len(words) - len(owners), None)
        is_known = (numbers[own] >= 0) & (numbers[owners] >= 0)
        gain = (surprisals[owners] - surprisals[own]) * is_known
        return [gain, np.minimum(gain, 0), surprisals[own] * is_known / 2]

    def _frames(self, words: Sequence[Word], contexts: Sequence[Use], owners: Array) -> list[Array]:
        """Whether the frames relate the candidate to the word's partners as they do the word: this tells senses."""
        places, ranks, triples = [], [], []
        for place, (word, use) in enumerate(zip(words, contexts, strict=True)):
            for rank, (case, partner) in enumerate(use.relations):
                places.append(place)
                ranks.append(rank)
                if word.kind == NOUN:
                    triples.append((partner, case, word.lemma))
                else:
                    triples.append((frame_key(word.lemma, word.conjugation_type != NA_ADJECTIVE), case, partner))
        is_known, density, cosine = table = np.zeros((3, MOST_RELATIONS, len(words)))  # each (relations, words)
        if triples:
            table[:, ranks, places] = self._fit(triples)
        own = slice(len(words) - len(owners), None)
        are_known = is_known[:, own] * is_known[:, owners]
        gain = (density[:, own] - density[:, owners]) * are_known / 2
        return [
            *gain,
            *np.minimum(gain, 0),
            are_known[0],
            (density[0, own] - _USUAL_LOG_DENSITY) * are_known[0] / 2,
            (cosine[0, own] - _USUAL_COSINE) * are_known[0] * 4,
            (cosine[0, own] > 0.99) * are_known[0],
            (cosine[0, owners] > 0.99) * are_known[0],
        ]
