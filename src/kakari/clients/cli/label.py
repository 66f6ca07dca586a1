import os
import sys
import unicodedata
from pathlib import Path

import click
import numpy as np

from kakari.clients.cli.options import EXISTING
from kakari.clients.cli.train.common import begin, trainer_options
from kakari.clients.formats.terminal import visible
from kakari.models.case.dictionary import load_dictionary
from kakari.models.parsed import BasicAnalysis
from kakari.models.validation.model import FORMAT, shipped_statistics
from kakari.models.validation.negatives import classes_of
from kakari.models.validation.triples import PARTICLES
from kakari.training.datasets.labels import append_label, read_labels, read_pool
from kakari.training.validation.active import Selector
from kakari.training.validation.retrain import save_validation
from kakari.training.validation.texts import changes_in, examples_from

_ANSWERS = {"y": "ok", "n": "ill_formed"}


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
    FORMAT.check_destination(output)
    analysis, frames, shipped = BasicAnalysis(), load_dictionary(None, None), FORMAT.open()
    statistics, pairs = shipped_statistics(), list(read_pool(pool))
    examples = list(examples_from(list(read_labels([labels])), analysis)) if labels.exists() else []
    answered = {example.triple for example in examples}
    questions = {
        placed.triple: pair
        for pair, changes in zip(pairs, changes_in(pairs, analysis), strict=True)
        for placed, _ in changes
        if placed.triple not in answered and statistics.covers(placed.triple)
    }
    wrong = [example.triple for example in examples if not example.is_ok and statistics.covers(example.triple)]
    negatives = np.vstack([shipped.arrays["negatives"], classes_of(statistics.measure(wrong))])
    triples = list(questions)
    selector = Selector(statistics.measure(triples), negatives)
    click.echo(f"{len(triples)} triples to judge. y: well formed, n: ill formed, s: skip, q: stop", err=True)
    while (index := selector.best()) is not None:
        triple = triples[index]
        key = _ask(visible(questions[triple][1]), visible(f"{triple.noun} {PARTICLES[triple.case]} {triple.verb}"))
        if key == "q":
            break
        selector.close(index, is_ill_formed=key == "n")
        if key in _ANSWERS:
            append_label(labels, *questions[triple], triple, _ANSWERS[key])
    if labels.exists():
        examples = list(examples_from(list(read_labels([labels])), analysis))
        save_validation(None, examples, [], True, frames, output, begin(FORMAT))
        click.echo(f"retrained {output} with {len(examples)} triples of yours", err=True)


def _ask(sentence: str, triple: str) -> str:
    click.echo(f"\n{sentence}\n  {triple}  [y/n/s/q] ", nl=False, err=True)
    while True:
        try:
            key = click.getchar() if sys.stdin.isatty() else os.read(0, 1).decode(errors="replace") or "q"
        except (KeyboardInterrupt, EOFError):
            key = "q"
        if (key := unicodedata.normalize("NFKC", key).lower()) in (*_ANSWERS, "s", "q"):
            click.echo(key, err=True)
            return key
