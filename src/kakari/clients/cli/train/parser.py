from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, hold_out_option, vectors_option
from kakari.clients.cli.train.common import begin, trainer_options
from kakari.models.core.folds import Fold
from kakari.models.parser.model import FORMAT, load_parser
from kakari.models.vectors.model import load_vectors
from kakari.training.datasets.knp import read_treebanks
from kakari.training.datasets.raw_text import sample_sentences


@click.command("parser")
@click.argument("treebanks", type=EXISTING, nargs=-1, required=True)
@click.option("--size", type=click.Choice(["small", "large"]), default="small", show_default=True)
@click.option("--epochs", type=click.IntRange(1), default=16, show_default=True)
@click.option("--teacher", "teachers", type=EXISTING, multiple=True, help="A parser that labels the raw text.")
@click.option("--raw", type=EXISTING, multiple=True, help="Text for the teachers to label.")
@click.option("--raw-per-file", type=click.IntRange(1), default=20_000, show_default=True)
@hold_out_option
@vectors_option
@trainer_options
def command(
    treebanks: tuple[Path, ...],
    size: str,
    epochs: int,
    hold_out: Fold | None,
    teachers: tuple[Path, ...],
    raw: tuple[Path, ...],
    raw_per_file: int,
    vectors: Path | None,
    output: Path,
    seed: int,
    **_: object,
) -> None:
    """Train the dependency parser on KNP-format files, folders or tar archives.

    Run the same command again to resume after an interruption.

    \b
      kakari train parser treebank/ -o my-parser
    """
    if bool(teachers) != bool(raw):
        raise click.UsageError("--teacher and --raw go together")
    from kakari.training.parser.train import Recipe, train_parser

    provenance, word_vectors = begin(FORMAT), load_vectors(vectors)
    train_parser(
        list(read_treebanks(treebanks)),
        sample_sentences(raw, raw_per_file, seed),
        [load_parser(word_vectors, teacher) for teacher in teachers],
        word_vectors,
        Recipe(size, epochs, seed, hold_out),
        output,
        provenance,
    )
