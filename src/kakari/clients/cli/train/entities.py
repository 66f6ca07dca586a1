from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING
from kakari.clients.cli.train.common import provenance, trainer_options
from kakari.clients.cli.train.raw import distillation_options
from kakari.models.parser.subwords import EncoderSpec
from kakari.training.datasets.raw_text import Weight, sample_sentences


@click.command("entities")
@click.argument("treebanks", type=EXISTING, nargs=-1, required=True)
@click.option("--names", type=EXISTING, multiple=True, help="A gazetteer in ENAMDICT's format, for the shipped one.")
@click.option("--from-scratch", is_flag=True, help="Leave out what the shipped model has learned.")
@click.option("--epochs", type=click.IntRange(1), default=8, show_default=True)
@distillation_options
@trainer_options
def command(
    treebanks: tuple[Path, ...],
    names: tuple[Path, ...],
    from_scratch: bool,
    epochs: int,
    encoder: str | None,
    teachers: tuple[Path, ...],
    raw: tuple[Path, ...],
    raw_per_file: int,
    raw_passes: int,
    weights: tuple[Weight, ...],
    cache: Path | None,
    output: Path,
    seed: int,
    **_: object,
) -> None:
    """Train the `entities` stage on the <NE:TYPE:name> tags of KNP-format files, folders or tar archives.

    \b
      kakari train entities treebank/ -o my-entities
    """
    if bool(teachers) != bool(raw):
        raise click.UsageError("--teacher and --raw go together")
    from kakari.training.entities.train import Recipe, train_entities

    train_entities(
        treebanks,
        output,
        Recipe(from_scratch, epochs, seed, EncoderSpec(encoder) if encoder else None, raw_passes),
        names=names,
        teachers=teachers,
        raw=sample_sentences(raw, raw_per_file, seed, weights),
        cache=cache,
        provenance=provenance(),
    )
