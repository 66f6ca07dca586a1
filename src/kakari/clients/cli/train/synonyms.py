from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, Name, hold_out_option, vectors_option
from kakari.clients.cli.train.common import begin, trainer_options
from kakari.corpus.progress import note
from kakari.models.case.dictionary import load_dictionary
from kakari.models.core.folds import Fold
from kakari.models.synonyms.table import FORMAT
from kakari.training.datasets.pairs import read_pairs
from kakari.training.synonyms.articles import pair_sentences, read_articles


@click.command("synonyms")
@click.argument("pairs", type=EXISTING, nargs=-1)
@click.option("--articles", type=EXISTING, nargs=2, help="Two outlets, as JSON lines of date, headline and body.")
@click.option("--score", type=Name("score", ["plain", "idf", "cooccurrence"]), help="Of the paper's three; the last.")
@click.option(
    "--lexicons", type=EXISTING, help="Build a general table: these lexicons teach how to weigh more evidence."
)
@click.option("--frames", type=EXISTING, help="With --lexicons, case frames in place of the shipped ones.")
@hold_out_option
@vectors_option
@trainer_options
def command(
    pairs: tuple[Path, ...],
    articles: tuple[Path, Path] | None,
    score: str | None,
    lexicons: Path | None,
    frames: Path | None,
    hold_out: Fold | None,
    vectors: Path | None,
    output: Path,
    **_: object,
) -> None:
    """Mine a domain's synonyms from PAIRS (two sentences a line, between them a tab) or from articles.

    \b
      kakari train synonyms --articles morning.jsonl evening.jsonl -o election
    """
    from kakari.training.synonyms.train import train_domain_table, train_general_table

    if not (pairs or articles):
        raise click.UsageError("give files of sentence pairs, or --articles")
    provenance, found = begin(FORMAT), list(read_pairs(pairs))
    if articles:
        found += pair_sentences(*(list(read_articles(path)) for path in articles))
    found = [pair for pair in found if not (hold_out and hold_out.holds(pair[0]))]
    note(f"{len(found)} pairs of sentences")
    if lexicons:
        train_general_table(found, lexicons, load_dictionary(frames, vectors), output, provenance)
    else:
        train_domain_table(found, score or "cooccurrence", output, provenance)
