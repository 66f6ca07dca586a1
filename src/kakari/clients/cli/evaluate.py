import json
from pathlib import Path

import click

from kakari.clients.cli import options
from kakari.clients.local import Analyzer
from kakari.models.progress import progress
from kakari.models.treebank.knp import read_treebanks
from kakari.models.treebank.scoring import score_treebank


@click.command("evaluate")
@click.argument("treebanks", type=options.EXISTING, nargs=-1, required=True)
@options.stages_option
@options.config_option
def command(treebanks: tuple[Path, ...], stages: list[str] | None, config: Path | None) -> None:
    """Print, as JSON, the accuracy on KNP-format files, folders or tar archives.

    \b
      kakari evaluate dev/ --config my-models.toml
    """
    golds = list(read_treebanks(treebanks))
    with Analyzer(config) as analyzer:
        analysed = analyzer.stream([gold.text for gold in golds], stages, split="line")
        figures = score_treebank(golds, (sentences[0] for sentences in progress(analysed, "analysing", len(golds))))
    click.echo(json.dumps(figures, indent=1))
