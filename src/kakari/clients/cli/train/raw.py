"""The options of the trainers that parse raw text."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, F, scheduler_option, with_options, workers_option
from kakari.corpus.executors import Workers, start_workers
from kakari.models.parsed import BasicAnalysis
from kakari.training.observations import RawText


def _read_weights(_context: click.Context, _option: click.Parameter, given: Sequence[str]) -> tuple[str, ...]:
    for text in given:
        if not re.fullmatch(r".+=(\d+\.?\d*|\.\d+)", text):
            raise click.BadParameter(f"{text!r} is not a pattern and a weight such as 'law-*=0.2'")
    return tuple(given)


def raw_text_options(function: F) -> F:
    """`raw_text` reads these from the context."""
    return with_options(
        function,
        click.option("--parser", type=EXISTING, help="A parser for the raw text, in place of the shipped one."),
        click.option("--work", type=click.Path(path_type=Path), help="Keep the parses here, to resume or reuse them."),
        workers_option,
        scheduler_option,
    )


weight_option = click.option(
    "--weight", "weights", metavar="PATTERN=W", multiple=True, callback=_read_weights, help="Of files, by name; 1."
)
fold_parser_option = click.option(
    "--fold-parser",
    "fold_parsers",
    type=EXISTING,
    multiple=True,
    help="A parser trained with --hold-out. Give every fold's if the usual parser trained on these treebanks.",
)


@contextmanager
def raw_text(files: Sequence[Path]) -> Iterator[tuple[RawText, Workers]]:
    given = click.get_current_context().params
    weights = [
        (pattern, float(weight)) for pattern, _, weight in (text.rpartition("=") for text in given.get("weights", ()))
    ]
    with start_workers(given["workers"], given["scheduler"]) as workers:
        yield RawText(files, weights, given["parser"], given["vectors"], given["work"]), workers


def treebank_parsers() -> list[BasicAnalysis]:
    given = click.get_current_context().params
    return [BasicAnalysis(folder, given["vectors"]) for folder in given["fold_parsers"] or [given["parser"]]]
