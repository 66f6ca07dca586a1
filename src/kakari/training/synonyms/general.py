"""The general table: Model 1 weighed with a dictionary, vectors and frames, and calibrated on labels."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array, positions_within, sigmoid
from kakari.models.core.lookup import StringIndex
from kakari.models.synonyms.evidence import SURPRISAL_STEP, Evidence
from kakari.models.synonyms.table import Scored, SynonymTable, pack_table
from kakari.models.synonyms.vocabulary import Vocabulary
from kakari.models.synonyms.word_list import words_spelt
from kakari.models.synonyms.words import ADVERB, NOUN, Word
from kakari.protocol.errors import InputError
from kakari.training.datasets.substitutes import LabelledUse
from kakari.training.synonyms.calibration import Examples, PairInputs, examples_of, fit_ranker, suggestions_of
from kakari.training.synonyms.candidates import Features, Pairs, incidence, row_products
from kakari.training.synonyms.corpus import Corpus, choose_words
from kakari.training.synonyms.dictionary import Dictionary
from kakari.training.synonyms.opposites import Opposites
from kakari.training.synonyms.ranking import PairEvidence, below_best, group_table, lexicon_log_odds
from kakari.training.synonyms.selection import select_synonyms


class Lexicons(NamedTuple):
    dictionary: Dictionary
    groups: Mapping[str, set[str]]
    opposites: Opposites


def build_general(
    corpus: Corpus, frames: FrameDictionary, lexicons: Lexicons, labelled: Sequence[LabelledUse]
) -> dict[str, Array]:
    """The table's arrays. Without labels, its scores only rank."""
    words = choose_words(corpus, frames, lexicons.dictionary)
    words += _new_words(labelled, words)
    numbers = {word[:2]: number for number, word in reversed(list(enumerate(words)))}
    examples, suggested = examples_of(labelled, numbers), suggestions_of(labelled, numbers, len(words))
    evidence, groups = PairEvidence(words, corpus, frames, lexicons.dictionary), group_table(words, lexicons.groups)
    approved, offered = examples.pairs.where(examples.fits > 0), Pairs(*suggested.nonzero())
    pairs = evidence.candidates(groups, [examples.pairs, approved.reversed, offered, offered.reversed])
    named = evidence.features(pairs)
    log_odds = lexicon_log_odds(pairs, named, words, groups)
    if not labelled:
        return pack_table(_select(words, pairs, log_odds, lexicons))
    if not 0 < examples.fits.sum() < len(examples.fits):
        raise InputError("the labels need both candidates that fit and candidates that do not")
    named |= stacked_features(pairs, log_odds, groups, suggested)
    inputs, places = PairInputs(words), pairs.places_of(examples.pairs)
    of_pairs = np.column_stack([column[places] for column in named.values()])
    of_contexts, context_keys = context_inputs(labelled, examples, evidence, frames)
    ranker = fit_ranker((of_pairs, of_contexts), (inputs.keys(examples.pairs), context_keys), examples)
    table = _select(words, pairs, inputs.log_odds(ranker, pairs, named), lexicons)
    return {
        **with_constructions(table, evidence),
        **ranker.of_contexts.to_arrays("lexical_"),
        "context_weights": ranker.context_weights,
        "set_phrases": StringIndex.build(lexicons.dictionary.set_phrases()).array,
    }


def _select(words: Sequence[Word], pairs: Pairs, log_odds: Array, lexicons: Lexicons) -> dict[Word, Scored]:
    """Two words that can be read alike are spellings of one, whichever reading MeCab prefers: 体 and 身体."""
    readings = incidence([dict.fromkeys(lexicons.dictionary.readings(word), 1) for word in words])
    return select_synonyms(words, pairs, sigmoid(log_odds) * (row_products(readings, pairs) == 0), lexicons.opposites)


def _new_words(labelled: Sequence[LabelledUse], words: Sequence[Word]) -> list[Word]:
    known = {word[:2] for word in words}
    return [word for word in dict.fromkeys(_words_in(labelled)) if word[:2] not in known]


def _words_in(labelled: Sequence[LabelledUse]) -> Iterator[Word]:
    for use, verdicts, suggested in labelled:
        yield use.word
        for lemma in [*verdicts, *suggested]:
            if use.word.kind in (NOUN, ADVERB):
                yield Word(lemma, use.word.kind)
            else:
                yield from (word for word in words_spelt(lemma) if word[:2] == (lemma, use.word.kind))


def stacked_features(pairs: Pairs, log_odds: Array, groups: sparse.csr_array, suggested: sparse.csr_array) -> Features:
    """What the lexicons taught, and what they and the labeller say outright."""
    ranks = np.empty(len(log_odds))
    ranks[np.lexsort((-log_odds, pairs.words))] = positions_within(np.bincount(pairs.words))
    chances = sigmoid(log_odds)
    return {
        "lexicon_log_odds": log_odds.clip(-8, 8) / 4,
        "lexicon_chance": chances,
        "below_best_chance": below_best(chances, pairs.words),
        "below_candidates_best_chance": below_best(chances, pairs.candidates),
        "log_rank": np.log1p(ranks) / 2,
        "grouped": row_products(groups, pairs) > 0,
        "suggested": 2 * np.sqrt(suggested[pairs]),
        "suggested_back": 2 * np.sqrt(suggested[pairs.reversed]),
    }


def context_inputs(
    labelled: Sequence[LabelledUse], examples: Examples, evidence: PairEvidence, frames: FrameDictionary
) -> tuple[Array, Array]:
    """The examples' features and keys, as the stage itself works them out."""
    uses, candidates = [one.use for one in labelled], [evidence.words[number] for number in examples.pairs.candidates]
    words = [*candidates, *(use.word for use in uses if use.word in evidence.numbers)]
    table = SynonymTable(with_constructions({word: [] for word in words}, evidence))
    context = Evidence(Vocabulary([table]), table, frames)
    arguments = uses, examples.owners, table.words.numbers(word.key for word in candidates)
    return context.features(*arguments), context.keys(*arguments)


def with_constructions(table: Mapping[Word, Scored], evidence: PairEvidence) -> dict[str, Array]:
    """A table's arrays, with -log P(construction | word) in bytes."""
    arrays = pack_table(table)
    rows = [evidence.numbers[Word(*key.split("\t"))] for key in StringIndex(arrays["words"]).strings()]
    steps = -np.log(evidence.constructions[rows]) / SURPRISAL_STEP
    return arrays | {"surprisals": steps.round().clip(0, 255).astype(np.uint8)}
