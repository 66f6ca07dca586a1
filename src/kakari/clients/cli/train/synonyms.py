from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, Name, hold_out_option, vectors_option
from kakari.clients.cli.train.common import provenance, trainer_options
from kakari.models.core.folds import Fold


@click.command("synonyms")
@click.argument("pairs", type=EXISTING, nargs=-1)
@click.option("--articles", type=EXISTING, nargs=2, help="Two outlets, as JSON lines of date, headline and body.")
@click.option("--score", type=Name("score", ["plain", "idf", "cooccurrence"]), help="Of the paper's three; the last.")
@click.option(
    "--lexicons", type=EXISTING, help="Build a general table: these lexicons teach how to weigh more evidence."
)
@click.option("--labels", type=EXISTING, multiple=True, help="With --lexicons, candidates judged in context.")
@click.option("--raw", type=EXISTING, multiple=True, help="With --lexicons, text that shows how words are used.")
@click.option("--frames", type=EXISTING, help="With --lexicons, case frames in place of the shipped ones.")
@hold_out_option
@vectors_option
@trainer_options
def command(
    pairs: tuple[Path, ...],
    articles: tuple[Path, Path] | None,
    score: str | None,
    lexicons: Path | None,
    labels: tuple[Path, ...],
    raw: tuple[Path, ...],
    frames: Path | None,
    hold_out: Fold | None,
    vectors: Path | None,
    seed: int,
    output: Path,
    **_: object,
) -> None:
    """Mine a domain's synonyms from PAIRS (two sentences a line, between them a tab) or from articles.

    \b
      kakari train synonyms --articles morning.jsonl evening.jsonl -o election
    """
    if not (pairs or articles):
        raise click.UsageError("give files of sentence pairs, or --articles")
    if (labels or raw) and not lexicons:
        raise click.UsageError("--labels and --raw are for a general table, which needs --lexicons")
    from kakari.training.synonyms.train import train_synonyms

    train_synonyms(
        pairs,
        output,
        articles=articles,
        score=score or "cooccurrence",
        lexicons=lexicons,
        labels=labels,
        raw=raw,
        frames=frames,
        hold_out=hold_out,
        vectors=vectors,
        seed=seed,
        provenance=provenance(),
    )
