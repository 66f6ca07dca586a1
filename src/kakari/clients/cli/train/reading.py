from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING
from kakari.clients.cli.train.common import provenance, trainer_options


@click.command("reading")
@click.argument("lists", type=EXISTING, nargs=-1, required=True)
@click.option("--marked", type=EXISTING, multiple=True, help="Sentences that mark a word, as `[上|じょう]`.")
@click.option("--treebank", "treebanks", type=EXISTING, multiple=True, help="KNP format, for its readings.")
@click.option("--words", type=EXISTING, multiple=True, help="A list of compounds, as `word/reading`.")
@click.option("--pronunciations", type=EXISTING, help="The table of that name that will be used with it.")
@trainer_options
def command(
    lists: tuple[Path, ...],
    marked: tuple[Path, ...],
    treebanks: tuple[Path, ...],
    words: tuple[Path, ...],
    pronunciations: Path | None,
    output: Path,
    **_: object,
) -> None:
    """Train readings and accents on LISTS of `id:text,reading`, with prosody marks on at least some.

    \b
      1:水を買う。,^ミ[ズヲ#カ[ウ$
      kakari train reading recordings.txt -o my-reading
    """
    from kakari.training.reading.train import train_reading

    train_reading(
        lists,
        output,
        marked=marked,
        treebanks=treebanks,
        words=words,
        pronunciations=pronunciations,
        provenance=provenance(),
    )
