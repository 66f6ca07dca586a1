import json
from collections.abc import Callable
from pathlib import Path

import click

from kakari.clients.cli import options
from kakari.corpus.progress import note
from kakari.daemon.settings import load_settings
from kakari.models.core.folds import Fold
from kakari.training.evaluation import tasks

_TASKS = (
    "treebank",
    "baseline",
    "structures",
    "functional",
    "synonyms",
    "substitutes",
    "validation",
    "particles",
    "active-learning",
    "reading",
    "entities",
    "ud",
)


@click.command("evaluate")
@click.argument("files", type=options.EXISTING, nargs=-1, required=True)
@click.option("--task", type=options.Name("task", _TASKS), default="treebank", show_default=True)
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

    With --hold-out, only that fold of a treebank or of sentence pairs is scored. The
    baseline task scores trivial rules on a treebank. For substitutes, a line has a word,
    a tab, and the right answers between spaces.

    \b
      kakari evaluate dev/ --config my-models.toml      a KNP-format treebank
      kakari evaluate --task validation labels.tsv --precision 0.9
    """
    pipeline = load_settings(config).pipeline(note)
    evaluations: dict[str, Callable[[], object]] = {
        "treebank": lambda: tasks.evaluate_treebank(files, pipeline, stages, hold_out),
        "baseline": lambda: tasks.evaluate_baseline(files, pipeline),
        "structures": lambda: tasks.evaluate_structures(files),
        "entities": lambda: tasks.evaluate_entities(files, pipeline, stages),
        "ud": lambda: tasks.evaluate_ud(files, pipeline, stages),
        "functional": lambda: tasks.evaluate_functional(files, pipeline, stages),
        "synonyms": lambda: tasks.evaluate_synonyms(files, pipeline, stages, hold_out),
        "substitutes": lambda: tasks.evaluate_substitutes(files, pipeline),
        "reading": lambda: tasks.evaluate_reading(files, pipeline, stages),
        "validation": lambda: tasks.evaluate_validation(files, pipeline, precision),
        "particles": lambda: tasks.evaluate_particles(files, pipeline),
        "active-learning": lambda: tasks.evaluate_active_learning(files),
    }
    click.echo(json.dumps(evaluations[task](), indent=1))
