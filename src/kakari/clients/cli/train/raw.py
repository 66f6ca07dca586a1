"""The options of the trainers that parse raw text."""

import re
from collections.abc import Sequence
from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, F, scheduler_option, with_options, workers_option
from kakari.training.datasets.raw_text import Weight


def _read_weights(_context: click.Context, _option: click.Parameter, given: Sequence[str]) -> tuple[Weight, ...]:
    weights = []
    for text in given:
        if not (match := re.fullmatch(r"(.+)=(\d+\.?\d*|\.\d+)", text)):
            raise click.BadParameter(f"{text!r} is not a pattern and a weight such as 'law-*=0.2'")
        weights.append(Weight(match[1], float(match[2])))
    return tuple(weights)


def raw_text_options(function: F) -> F:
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
cache_option = click.option(
    "--cache",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Keep a large parser's encoder states, and teachers' labels, in this file.",
)


def distillation_options(function: F) -> F:
    """For a network that may read an encoder, and learn from what others of its kind make of raw text."""
    return with_options(
        function,
        click.option(
            "--encoder", metavar="NAME", help="Read this Hugging Face model's states too. Needs the `large` extra."
        ),
        click.option("--teacher", "teachers", type=EXISTING, multiple=True, help="A model that labels the raw text."),
        click.option("--raw", type=EXISTING, multiple=True, help="Text for the teachers to label."),
        click.option("--raw-per-file", type=click.IntRange(1), default=20_000, show_default=True),
        click.option(
            "--raw-passes", type=click.IntRange(1), default=3, show_default=True, help="Over the raw text, in all."
        ),
        weight_option,
        cache_option,
    )
