from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING
from kakari.clients.cli.train.common import provenance, trainer_options


@click.command("reading")
@click.argument("lists", type=EXISTING, nargs=-1, required=True)
@click.option("--treebank", "treebanks", type=EXISTING, multiple=True, help="KNP format, for its readings.")
@click.option("--words", type=EXISTING, multiple=True, help="A list of compounds, as `word/reading`.")
@trainer_options
def command(
    lists: tuple[Path, ...], treebanks: tuple[Path, ...], words: tuple[Path, ...], output: Path, **_: object
) -> None:
    """Train readings and accents on LISTS of `id:text,reading`, with prosody marks on at least some.

    \b
      1:水を買う。,^ミ[ズヲ#カ[ウ$
      kakari train reading recordings.txt -o my-reading
    """
    from kakari.training.reading.train import train_reading

    train_reading(lists, output, treebanks=treebanks, words=words, provenance=provenance())
