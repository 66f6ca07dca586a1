from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, Name, vectors_option
from kakari.clients.cli.train.common import provenance, trainer_options
from kakari.clients.cli.train.raw import cache_option, fold_parser_option, raw_text_options
from kakari.models.coordination.search import Design
from kakari.training.observations import RawText


@click.command("coordination")
@click.argument("treebanks", type=EXISTING, nargs=-1, required=True)
@click.option("--raw", type=EXISTING, multiple=True, help="Text to count co-occurrence in, in place of our counts.")
@click.option("--epochs", type=click.IntRange(1), default=5, show_default=True)
@click.option("--without", type=Name("part", Design._fields), multiple=True, help="Leave a part out, to measure it.")
@fold_parser_option
@cache_option
@raw_text_options
@vectors_option
@trainer_options
def command(
    treebanks: tuple[Path, ...],
    raw: tuple[Path, ...],
    epochs: int,
    without: tuple[str, ...],
    fold_parsers: tuple[Path, ...],
    cache: Path | None,
    parser: Path | None,
    work: Path | None,
    workers: int | None,
    scheduler: str | None,
    vectors: Path | None,
    seed: int,
    output: Path,
    **_: object,
) -> None:
    """Train the coordination model on KNP-format files, folders or tar archives.

    \b
      kakari train coordination treebank/ -o my-coordination
    """
    from kakari.training.coordination.train import train_coordination

    train_coordination(
        treebanks,
        output,
        raw=RawText(raw, (), work, workers, scheduler) if raw else None,
        epochs=epochs,
        without=without,
        parser=parser,
        fold_parsers=fold_parsers,
        cache=cache,
        vectors=vectors,
        seed=seed,
        provenance=provenance(),
    )
