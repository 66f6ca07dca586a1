from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING
from kakari.clients.cli.train.common import begin, trainer_options
from kakari.models.parser.model import load_parser
from kakari.models.reading.model import FORMAT
from kakari.models.vectors.model import load_vectors
from kakari.training.datasets.knp import read_treebanks
from kakari.training.datasets.readings import from_treebank, from_word_list, read_recorded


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

    provenance, recorded = begin(FORMAT), [sentence for path in lists for sentence in read_recorded(path)]
    written = [sentence for gold in read_treebanks(treebanks) for sentence in from_treebank(gold)]
    recorded += [word for path in words for word in from_word_list(path)]
    train_reading(recorded, written, load_parser(load_vectors()), output, provenance)
