from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, hold_out_option, vectors_option
from kakari.clients.cli.train.common import provenance, trainer_options
from kakari.clients.cli.train.raw import distillation_options
from kakari.models.core.folds import Fold
from kakari.models.parser.subwords import EncoderSpec
from kakari.training.datasets.raw_text import Weight, sample_sentences


@click.command("parser")
@click.argument("treebanks", type=EXISTING, nargs=-1, required=True)
@click.option("--size", type=click.Choice(["small", "large"]), default="small", show_default=True)
@click.option("--start-from", type=EXISTING, help="A parser of the same size to go on training.")
@click.option("--epochs", type=click.IntRange(1), default=16, show_default=True)
@distillation_options
@hold_out_option
@vectors_option
@trainer_options
def command(
    treebanks: tuple[Path, ...],
    size: str,
    encoder: str | None,
    start_from: Path | None,
    epochs: int,
    hold_out: Fold | None,
    teachers: tuple[Path, ...],
    raw: tuple[Path, ...],
    raw_per_file: int,
    raw_passes: int,
    weights: tuple[Weight, ...],
    cache: Path | None,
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

    train_parser(
        treebanks,
        output,
        Recipe(size, epochs, seed, hold_out, EncoderSpec(encoder) if encoder else None, raw_passes, start_from),
        teachers=teachers,
        raw=sample_sentences(raw, raw_per_file, seed, weights),
        cache=cache,
        vectors=vectors,
        provenance=provenance(),
    )
