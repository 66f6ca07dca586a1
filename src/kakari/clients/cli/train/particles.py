from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, vectors_option
from kakari.clients.cli.train.common import provenance, trainer_options
from kakari.clients.cli.train.raw import weight_option
from kakari.training.datasets.raw_text import Weight


@click.command("particles")
@click.argument("raw", type=EXISTING, nargs=-1, required=True)
@click.option("--epochs", type=click.IntRange(1), default=2, show_default=True)
@click.option("--from-scratch", is_flag=True, help="Do not start from the shipped model.")
@weight_option
@vectors_option
@trainer_options
def command(
    raw: tuple[Path, ...],
    epochs: int,
    from_scratch: bool,
    weights: tuple[Weight, ...],
    vectors: Path | None,
    seed: int,
    output: Path,
    **_: object,
) -> None:
    """Teach validation which case particles belong, from well-formed RAW text.

    A file's weight is the share of it that an epoch reads.

    \b
      kakari train particles manuals.txt -o my-particles
    """
    from kakari.training.particles.train import train_particles

    train_particles(
        raw,
        output,
        weights=weights,
        epochs=epochs,
        from_scratch=from_scratch,
        vectors=vectors,
        seed=seed,
        provenance=provenance(),
    )
