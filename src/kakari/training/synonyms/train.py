"""From sentence pairs to a table of synonyms."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

import numpy as np
from scipy import sparse

from kakari.corpus.progress import note, progress
from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.store import Provenance
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.synonyms.opposites import Opposites
from kakari.models.synonyms.table import FORMAT, Scored, pack_table
from kakari.models.synonyms.words import NOUN, Word, content_words
from kakari.protocol.errors import InputError
from kakari.training.datasets.lexicons import read_opposites, read_synonym_groups
from kakari.training.synonyms.model1 import similarities
from kakari.training.synonyms.ranking import combined_scores

_MOST_CANDIDATES = 12
_LEAST_SCORE, _LEAST_SHARE_OF_BEST = 0.01, 0.04
_SURE = 0.7
_MEAN_ANYTHING = ("する", "ある", "いる", "なる", "こと", "もの")
_LEAST_NOUN_FRAMES = 4


def train_domain_table(pairs: Sequence[tuple[str, str]], score: str, output: Path, provenance: Provenance) -> None:
    """The paper's method alone, in both directions: in a domain, words may be alike that are nowhere else."""
    numbers, left, right = _number_words(pairs)
    table = similarities(left, right, len(numbers), score) + similarities(right, left, len(numbers), score)
    shares = sparse.diags_array(1 / (table.sum(axis=1) + 1e-9)) @ table
    _save(list(numbers), shares.tocsr(), Opposites(FORMAT.open().config["opposed_kanji"]), output, provenance)


def train_general_table(
    pairs: Sequence[tuple[str, str]], lexicons: Path, frames: FrameDictionary, output: Path, provenance: Provenance
) -> None:
    groups, opposites = read_synonym_groups(lexicons), read_opposites(lexicons)
    numbers, left, right = _number_words(pairs)
    words = list(numbers | dict.fromkeys(_words_in_frames(frames), 0))
    _save(words, combined_scores(words, left, right, frames, groups), opposites, output, provenance)


def _number_words(pairs: Sequence[tuple[str, str]]) -> tuple[dict[Word, int], list[list[int]], list[list[int]]]:
    numbers: dict[Word, int] = {}
    tokenize = shared_tokenizer()
    sentences = [
        [numbers.setdefault(found.word, len(numbers)) for found in content_words(tokenize(text))]
        for pair in progress(pairs, "reading")
        for text in pair
    ]
    if not any(sentences[0::2]) or not any(sentences[1::2]):
        raise InputError("no pair of sentences with content words to learn from")
    return numbers, sentences[0::2], sentences[1::2]


def _words_in_frames(frames: FrameDictionary) -> Iterator[Word]:
    """Those that the pairs lack can still find synonyms by their company."""
    predicates = sorted(frames.predicates.strings())
    nouns = Counter(
        w for key in predicates for frame in frames.unpack(key) for some in frame.cases.values() for w in some
    )
    lemmas = [key.partition("/")[0] for key in predicates]
    probes = [(key.removesuffix("だ"), f"{key[:-1]}な人" if key.endswith("だ") else f"それを{key}。") for key in lemmas]
    probes = sorted(set(probes))
    probes += [(noun, f"その{noun}が") for noun, count in nouns.items() if count >= _LEAST_NOUN_FRAMES]
    for lemma, probe in probes:
        yield from (found.word for found in content_words(shared_tokenizer()(probe)) if found.word.lemma == lemma)


def _save(
    words: list[Word], scores: sparse.csr_array, opposites: Opposites, output: Path, provenance: Provenance
) -> None:
    table: dict[Word, Scored] = {}
    for word, start, stop in zip(words, scores.indptr, scores.indptr[1:], strict=False):
        order = start + np.argsort(-scores.data[start:stop], kind="stable")
        kept: dict[str, tuple[Word, float]] = {}
        least = _LEAST_SCORE
        for other, score in zip(
            map(words.__getitem__, scores.indices[order]), scores.data[order].tolist(), strict=True
        ):
            if score < least or len(kept) == _MOST_CANDIDATES:
                break
            # 売る is no synonym of 購入する, because it is opposed to 買う.
            is_opposed = any(
                _are_opposed(one, other, opposites) for one in [word, *(w for w, s in kept.values() if s > _SURE)]
            )
            if _may_stand_for(word, other) and not is_opposed:
                kept.setdefault(_lexeme(other), (other, score))
                least = max(least, score * _LEAST_SHARE_OF_BEST)
        if kept and word.lemma not in _MEAN_ANYTHING:
            table[word] = list(kept.values())
    note(f"{len(table)} words have synonyms")
    FORMAT.save(output, pack_table(table), {"opposed_kanji": sorted(opposites.kanji)}, provenance)


@cache
def _lexeme(word: Word) -> str:
    """What a word's spellings have in common, and a verb with its potential form: 掴む, つかむ, 掴める."""
    entries = shared_tokenizer().entries(f"{word.lemma}{'が' if word.kind == NOUN else '。'}")[:-1]
    return "".join(entry.headword or entry.surface for _, _, entry in entries) or word.lemma


def _may_stand_for(word: Word, other: Word) -> bool:
    return other.kind == word.kind and _lexeme(other) != _lexeme(word) and not other.conjugation_type.startswith("文語")


def _are_opposed(one: Word, other: Word, opposites: Opposites) -> bool:
    return opposites.holds(one.lemma, other.lemma) or opposites.holds(_lexeme(one), _lexeme(other))
