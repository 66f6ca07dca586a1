from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, Name, vectors_option
from kakari.clients.cli.train.common import begin, trainer_options
from kakari.clients.cli.train.raw import fold_parser_option, raw_text, raw_text_options, treebank_parsers
from kakari.models.coordination.cooccurrence import find_collocations
from kakari.models.coordination.model import FORMAT
from kakari.models.coordination.search import Design
from kakari.models.parsed import parse_unseen
from kakari.models.vectors.model import load_vectors
from kakari.training.coordination.train import train_coordination
from kakari.training.datasets.knp import read_treebanks
from kakari.training.observations import observe


@click.command("coordination")
@click.argument("treebanks", type=EXISTING, nargs=-1, required=True)
@click.option("--raw", type=EXISTING, multiple=True, help="Text to count co-occurrence in, in place of our counts.")
@click.option("--epochs", type=click.IntRange(1), default=5, show_default=True)
@click.option("--without", type=Name("part", Design._fields), multiple=True, help="Leave a part out, to measure it.")
@fold_parser_option
@raw_text_options
@vectors_option
@trainer_options
def command(
    treebanks: tuple[Path, ...],
    raw: tuple[Path, ...],
    epochs: int,
    without: tuple[str, ...],
    vectors: Path | None,
    output: Path,
    **_: object,
) -> None:
    """Train the coordination model on KNP-format files, folders or tar archives.

    \b
      kakari train coordination treebank/ -o my-coordination
    """
    provenance, golds = begin(FORMAT), list(read_treebanks(treebanks))
    if raw:
        with raw_text(raw) as (text, workers):
            pairs = [(seen.adjacent, seen.dependent) for seen in observe(text, workers)]
        adjacent, dependent = (find_collocations(shard[kind] for shard in pairs) for kind in range(2))
    else:
        adjacent, dependent = map(FORMAT.open().arrays.__getitem__, ["adjacent", "dependent"])
    train_coordination(
        parse_unseen(golds, treebank_parsers()),
        {"adjacent": adjacent, "dependent": dependent},
        load_vectors(vectors),
        Design(**dict.fromkeys(without, False)),
        epochs,
        output,
        provenance,
    )
