from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING
from kakari.clients.cli.train.common import provenance, trainer_options


@click.command("ud")
@click.argument("treebanks", type=EXISTING, nargs=-1, required=True)
@click.option("--from-scratch", is_flag=True, help="Leave out what the shipped model has learned.")
@click.option("--epochs", type=click.IntRange(1), default=10, show_default=True)
@trainer_options
def command(treebanks: tuple[Path, ...], from_scratch: bool, epochs: int, output: Path, seed: int, **_: object) -> None:
    """Train the `ud` stage on CoNLL-U files in UD Japanese's conventions.

    \b
      kakari train ud my-treebank.conllu -o my-ud
    """
    from kakari.training.ud.train import train_ud

    train_ud(treebanks, output, from_scratch=from_scratch, epochs=epochs, seed=seed, provenance=provenance())
