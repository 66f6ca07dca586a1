"""The options that every trainer takes, and the record of how it was called."""

import shlex
from collections.abc import Iterator
from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, F, with_options
from kakari.models.core.store import Provenance
from kakari.text.tables import read_toml
from kakari.training.provenance import describe_data

_NOT_OF_THE_MODEL = ("output", "licences", "work", "cache", "workers", "scheduler")


def trainer_options(function: F) -> F:
    """`provenance` records these, so a command names only those that its trainer needs."""
    return with_options(
        function,
        click.option("--licences", type=EXISTING, help="TOML of file-name patterns and terms, for the manifest."),
        click.option("--seed", type=click.IntRange(0, 1 << 31), default=1, show_default=True),
        click.option("-o", "--output", type=click.Path(path_type=Path), required=True, help="The model's folder."),
    )


def provenance() -> Provenance:
    """The command that is running, and its data, for the model's manifest."""
    context = click.get_current_context()
    words, paths = context.command_path.split(), []
    for flag, value in _given(context):
        words += flag
        if isinstance(value, Path):
            words.append(value.name)  # folders say nothing to others
            paths.append(value)
        elif value is not True:
            words.append(str(value))
    licences = read_toml(context.params["licences"]) if context.params["licences"] else {}
    return Provenance(shlex.join(words), context.params["seed"], describe_data(paths, licences))


def _given(context: click.Context) -> Iterator[tuple[list[str], object]]:
    """Each value that shapes the model, with the flag (if any) that stands before it."""
    for parameter in context.command.params:
        values = context.params.get(parameter.name or "")
        if values is None or values is False or parameter.name in _NOT_OF_THE_MODEL:
            continue
        flag = parameter.opts[-1:] if isinstance(parameter, click.Option) else []
        for index, value in enumerate(values if type(values) is tuple else [values]):
            yield flag if parameter.multiple or not index else [], value
