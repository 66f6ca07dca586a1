from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING
from kakari.clients.cli.train.common import provenance, trainer_options


@click.command("pronunciations")
@click.argument("edict", type=EXISTING)
@click.option("--names", "enamdict", type=EXISTING, help="ENAMDICT.")
@click.option("--surnames", type=EXISTING, help="Rows of `surname,how many bear it,usual reading`.")
@click.option("--categories", type=EXISTING, help="JUMAN's words, for what each is about.")
@click.option("--corrections", type=EXISTING, help="A word and its reading on each row; they outrank the rest.")
@click.option("--raw", type=EXISTING, multiple=True, help="Running text, to count readings in.")
@trainer_options
def command(
    edict: Path,
    enamdict: Path | None,
    surnames: Path | None,
    categories: Path | None,
    corrections: Path | None,
    raw: tuple[Path, ...],
    seed: int,
    output: Path,
    **_: object,
) -> None:
    """Build the reading stage's table of compounds, names and usual readings from EDICT.

    \b
      kakari train pronunciations edict --names enamdict --raw news.txt -o my-pronunciations
    """
    from kakari.training.pronunciations.build import build_pronunciations

    build_pronunciations(
        edict,
        output,
        enamdict=enamdict,
        surnames=surnames,
        categories=categories,
        corrections=corrections,
        raw=raw,
        seed=seed,
        provenance=provenance(),
    )
