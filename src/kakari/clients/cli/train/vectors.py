from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING
from kakari.clients.cli.train.common import provenance, trainer_options


@click.command("vectors")
@click.argument("package", type=EXISTING)
@click.argument("raw", type=EXISTING, nargs=-1, required=True)
@trainer_options
def command(package: Path, raw: tuple[Path, ...], output: Path, seed: int, **_: object) -> None:
    """Build the word-similarity model from a spaCy model's wheel.

    The RAW text shows which spellings are one word.

    \b
      pip download --no-deps ja-ginza
      kakari train vectors ja_ginza-*.whl corpus.txt -o my-vectors
    """
    from kakari.training.vectors import train_vectors

    train_vectors(package, raw, output, seed=seed, provenance=provenance())
