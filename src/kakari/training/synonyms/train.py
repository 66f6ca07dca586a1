"""From sentence pairs to a table of synonyms."""

from collections.abc import Sequence
from pathlib import Path

from kakari.corpus.progress import note
from kakari.models.case.dictionary import load_dictionary
from kakari.models.core.folds import Fold
from kakari.models.core.store import Provenance
from kakari.models.synonyms.table import FORMAT, SynonymTable, pack_table
from kakari.training.datasets.lexicons import read_headwords, read_opposites, read_synonym_groups
from kakari.training.datasets.pairs import read_pairs
from kakari.training.datasets.raw_text import sample_sentences
from kakari.training.datasets.substitutes import read_substitutes
from kakari.training.provenance import UNRECORDED
from kakari.training.synonyms.articles import pair_sentences, read_articles
from kakari.training.synonyms.corpus import read_corpus
from kakari.training.synonyms.dictionary import Dictionary
from kakari.training.synonyms.domain import mine_domain
from kakari.training.synonyms.general import Lexicons, build_general
from kakari.training.synonyms.opposites import Opposites

_SENTENCES_PER_FILE = 30_000


def train_synonyms(
    pair_files: Sequence[Path],
    output: Path,
    *,
    articles: tuple[Path, Path] | None = None,
    score: str = "cooccurrence",
    lexicons: Path | None = None,
    labels: Sequence[Path] = (),
    raw: Sequence[Path] = (),
    frames: Path | None = None,
    hold_out: Fold | None = None,
    vectors: Path | None = None,
    seed: int = 1,
    provenance: Provenance = UNRECORDED,
) -> None:
    """A domain's table, by one of the paper's scores; or with `lexicons`, a general one, which weighs more evidence.

    For a general table, `labels` calibrate the scores, and `raw` text shows how words are used.
    """
    FORMAT.check_destination(output)
    labelled = list(read_substitutes(labels))
    pairs = list(read_pairs(pair_files))
    if articles:
        ours, theirs = (list(read_articles(path)) for path in articles)
        pairs += pair_sentences(ours, theirs)
    if hold_out:
        pairs = apart_from(hold_out, pairs)
    note(f"{len(pairs)} pairs of sentences")
    if lexicons:
        opposites = read_opposites(lexicons)
        known = Lexicons(Dictionary(read_headwords(lexicons)), read_synonym_groups(lexicons), opposites)
        corpus = read_corpus(pairs, sample_sentences(raw, _SENTENCES_PER_FILE, seed), known.dictionary)
        arrays = build_general(corpus, load_dictionary(frames, vectors), known, labelled)
    else:
        opposites = Opposites(FORMAT.open().config["opposed_kanji"])
        arrays = pack_table(mine_domain(pairs, score, opposites))
    note(f"{len(SynonymTable(arrays))} words have synonyms")
    FORMAT.save(output, arrays, {"opposed_kanji": sorted(opposites.kanji)}, provenance)


def apart_from(fold: Fold, pairs: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
    """The pairs that share no sentence with those of the fold, which goes by a pair's first sentence."""
    held = {text for pair in pairs if fold.holds(pair[0]) for text in pair}
    return [pair for pair in pairs if held.isdisjoint(pair)]
