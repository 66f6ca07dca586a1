from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, vectors_option
from kakari.clients.cli.train.common import provenance, trainer_options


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
    from kakari.training.functional import train_functional

    train_functional(
        examples, output, lexicons=additions, from_scratch=from_scratch, vectors=vectors, provenance=provenance()
    )
