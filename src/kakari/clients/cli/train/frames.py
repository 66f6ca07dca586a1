from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, vectors_option
from kakari.clients.cli.train import raw as raw_options
from kakari.clients.cli.train.common import provenance, trainer_options
from kakari.training.datasets.raw_text import Weight
from kakari.training.observations import RawText


@click.command("frames")
@click.argument("raw", type=EXISTING, nargs=-1)
@click.option("--from-scratch", is_flag=True, help="Leave out the shipped frames.")
@click.option("--first-order", is_flag=True, help="Stop before ガ2, outer relations and interchangeable cases.")
@click.option("--treebank", "treebanks", type=EXISTING, multiple=True, help="Refit the frames' weight with the parser.")
@raw_options.weight_option
@raw_options.fold_parser_option
@raw_options.cache_option
@raw_options.raw_text_options
@vectors_option
@trainer_options
def command(
    raw: tuple[Path, ...],
    from_scratch: bool,
    first_order: bool,
    treebanks: tuple[Path, ...],
    weights: tuple[Weight, ...],
    fold_parsers: tuple[Path, ...],
    cache: Path | None,
    parser: Path | None,
    work: Path | None,
    workers: int | None,
    scheduler: str | None,
    vectors: Path | None,
    output: Path,
    **_: object,
) -> None:
    """Grow case frames from RAW text (plain, gz or xz), and add them to the shipped ones.

    \b
      kakari train frames news/*.txt.gz --work parses -o my-frames
    """
    if not raw and (from_scratch or not treebanks):
        raise click.UsageError("give RAW text to grow frames from, or --treebank to refit the shipped frames' weights")
    from kakari.training.frames.train import train_frames

    train_frames(
        RawText(raw, weights, work, workers, scheduler),
        output,
        from_scratch=from_scratch,
        first_order=first_order,
        treebanks=treebanks,
        parser=parser,
        fold_parsers=fold_parsers,
        cache=cache,
        vectors=vectors,
        provenance=provenance(),
    )
