import json
from pathlib import Path

import click

from kakari.clients.cli import options
from kakari.clients.local import Analyzer
from kakari.models.core.folds import Fold
from kakari.training.evaluation.tasks import TASKS, Evaluation


@click.command("evaluate")
@click.argument("files", type=options.EXISTING, nargs=-1, required=True)
@click.option("--task", type=options.Name("task", TASKS), default="treebank", show_default=True)
@click.option(
    "--precision", type=click.FloatRange(0, 1), default=0.8, help="For validation: the threshold to find; 0.8."
)
@options.hold_out_option
@options.stages_option
@options.config_option
def command(
    files: tuple[Path, ...],
    task: str,
    precision: float,
    hold_out: Fold | None,
    stages: list[str] | None,
    config: Path | None,
) -> None:
    """Print accuracy as JSON. FILES are in the format that the task's trainer reads.

    With --hold-out, only that fold of a treebank or of sentence pairs is scored.

    \b
      kakari evaluate dev/ --config my-models.toml      a KNP-format treebank
      kakari evaluate --task validation labels.tsv --precision 0.9
    """
    with Analyzer(config) as analyzer:
        click.echo(json.dumps(TASKS[task](Evaluation(analyzer, files, stages, hold_out, precision)), indent=1))
