import os
import sys
import unicodedata
from pathlib import Path
from typing import TYPE_CHECKING

import click

from kakari.clients.cli.options import EXISTING
from kakari.clients.cli.train.common import provenance, trainer_options
from kakari.clients.formats.terminal import visible
from kakari.models.validation.triples import PARTICLES, Triple

if TYPE_CHECKING:
    from kakari.training.validation.labelling import Answer

_ANSWERS: dict[str, "Answer"] = {"y": "ok", "n": "ill_formed", "s": "skip", "q": "stop"}


@click.command("label")
@click.argument("pool", type=EXISTING, nargs=-1, required=True)
@click.option(
    "--labels", type=click.Path(dir_okay=False, path_type=Path), required=True, help="Where answers are kept."
)
@trainer_options
def command(pool: tuple[Path, ...], labels: Path, output: Path, **_: object) -> None:
    """Teach validation, answering first about the triples that it can learn most from.

    POOL has lines of `sentence` or `source<TAB>paraphrase`. Each answer is saved at once; run it again to go on.
    When you stop, the model in --output is retrained.

    \b
      kakari label candidates.tsv --labels labels.tsv -o my-validation
    """
    from kakari.training.validation.labelling import label_and_retrain

    click.echo("y: well formed, n: ill formed, s: skip, q: stop", err=True)
    label_and_retrain(pool, labels, output, _ask, provenance)


def _ask(sentence: str, triple: Triple) -> "Answer":
    words = f"{triple.noun} {PARTICLES[triple.case]} {triple.verb}"
    click.echo(f"\n{visible(sentence)}\n  {visible(words)}  [y/n/s/q] ", nl=False, err=True)
    while (key := _read_key()) not in _ANSWERS:
        pass
    click.echo(key, err=True)
    return _ANSWERS[key]


def _read_key() -> str:
    """The end of the input means q."""
    try:
        key = click.getchar() if sys.stdin.isatty() else os.read(0, 1).decode(errors="replace")
    except (KeyboardInterrupt, EOFError):
        return "q"
    return unicodedata.normalize("NFKC", key).lower() or "q"
