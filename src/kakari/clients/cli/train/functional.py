from itertools import chain
from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, vectors_option
from kakari.clients.cli.train.common import begin, trainer_options
from kakari.models.functional.lexicon import SHIPPED_LEXICON, Lexicon, read_entries
from kakari.models.functional.model import FORMAT
from kakari.models.vectors.model import load_vectors
from kakari.training.datasets.functional import read_labelled


@click.command("functional")
@click.argument("examples", type=EXISTING, nargs=-1, required=True)
@click.option("--lexicon", "additions", type=EXISTING, multiple=True, help="Entries to add to the shipped lexicon.")
@click.option("--from-scratch", is_flag=True, help="Leave out the shipped examples.")
@vectors_option
@trainer_options
def command(
    examples: tuple[Path, ...],
    additions: tuple[Path, ...],
    from_scratch: bool,
    vectors: Path | None,
    output: Path,
    **_: object,
) -> None:
    """Learn the usage of functional expressions from EXAMPLES, beside the shipped ones.

    A file is UD Japanese (.conllu), or has a sentence a line, marked as here:

    \b
      出発する[にあたって]、荷物を確認した。     functional usage
      ボールが壁<にあたって>跳ね返った。         content usage
    """
    from kakari.training.functional import collect_examples, train_functional

    provenance = begin(FORMAT)
    lexicon = Lexicon.build(chain(*map(read_entries, [*additions, SHIPPED_LEXICON])))
    collected = collect_examples(chain(*map(read_labelled, examples)), lexicon, None if from_scratch else FORMAT.open())
    train_functional(collected, lexicon, load_vectors(vectors), output, provenance)
