"""From sentence pairs to a table of synonyms."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from scipy import sparse

from kakari.corpus.progress import note, progress
from kakari.models.case.dictionary import FrameDictionary, load_dictionary
from kakari.models.core.folds import Fold
from kakari.models.core.store import Provenance
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.synonyms.opposites import Opposites
from kakari.models.synonyms.table import FORMAT, pack_table
from kakari.models.synonyms.words import Word, content_words
from kakari.protocol.errors import InputError
from kakari.training.datasets.lexicons import read_opposites, read_synonym_groups
from kakari.training.datasets.pairs import read_pairs
from kakari.training.provenance import UNRECORDED
from kakari.training.synonyms.articles import pair_sentences, read_articles
from kakari.training.synonyms.model1 import similarities
from kakari.training.synonyms.ranking import combined_scores
from kakari.training.synonyms.selection import select_synonyms

_LEAST_NOUN_FRAMES = 4


def train_synonyms(
    pair_files: Sequence[Path],
    output: Path,
    *,
    articles: tuple[Path, Path] | None = None,
    score: str = "cooccurrence",
    lexicons: Path | None = None,
    frames: Path | None = None,
    hold_out: Fold | None = None,
    vectors: Path | None = None,
    provenance: Provenance = UNRECORDED,
) -> None:
    """A domain's table, by one of the paper's scores; or with `lexicons`, a general one, which weighs more evidence."""
    FORMAT.check_destination(output)
    pairs = list(read_pairs(pair_files))
    if articles:
        ours, theirs = (list(read_articles(path)) for path in articles)
        pairs += pair_sentences(ours, theirs)
    pairs = [pair for pair in pairs if not (hold_out and hold_out.holds(pair[0]))]
    note(f"{len(pairs)} pairs of sentences")
    if lexicons:
        opposites = read_opposites(lexicons)
        words, scores = _general_scores(pairs, read_synonym_groups(lexicons), load_dictionary(frames, vectors))
    else:
        opposites = Opposites(FORMAT.open().config["opposed_kanji"])
        words, scores = _domain_scores(pairs, score)
    table = select_synonyms(words, scores, opposites)
    note(f"{len(table)} words have synonyms")
    FORMAT.save(output, pack_table(table), {"opposed_kanji": sorted(opposites.kanji)}, provenance)


def _domain_scores(pairs: Sequence[tuple[str, str]], score: str) -> tuple[list[Word], sparse.csr_array]:
    """The paper's method alone, in both directions: in a domain, words may be alike that are nowhere else."""
    numbers, left, right = _number_words(pairs)
    table = similarities(left, right, len(numbers), score) + similarities(right, left, len(numbers), score)
    shares = sparse.diags_array(1 / (table.sum(axis=1) + 1e-9)) @ table
    return list(numbers), shares.tocsr()


def _general_scores(
    pairs: Sequence[tuple[str, str]], groups: Mapping[str, set[str]], frames: FrameDictionary
) -> tuple[list[Word], sparse.csr_array]:
    numbers, left, right = _number_words(pairs)
    words = list(dict.fromkeys([*numbers, *_words_in_frames(frames)]))
    return words, combined_scores(words, left, right, frames, groups)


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
    """Those that the pairs lack can still find synonyms by their contexts.

    Frames keep only lemmas, so each is put in a phrase, from which the tokenizer tells its class.
    """
    predicates = sorted(frames.predicates.strings())
    nouns: Counter[str] = Counter()
    for predicate in predicates:
        for frame in frames.unpack(predicate):
            nouns.update(noun for examples in frame.cases.values() for noun in examples)
    probes = sorted({_predicate_probe(predicate.partition("/")[0]) for predicate in predicates})
    probes += [(noun, f"その{noun}が") for noun, count in nouns.items() if count >= _LEAST_NOUN_FRAMES]
    for lemma, probe in probes:
        yield from (found.word for found in content_words(shared_tokenizer()(probe)) if found.word.lemma == lemma)


def _predicate_probe(predicate: str) -> tuple[str, str]:
    """Its lemma, and a phrase that holds it."""
    lemma = predicate.removesuffix("だ")
    return lemma, f"{lemma}な人" if predicate.endswith("だ") else f"それを{lemma}。"
