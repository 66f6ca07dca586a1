"""The options that every trainer takes, and the record of how it was called."""

import shlex
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, F, with_options
from kakari.models.core.store import MANIFEST, ModelFormat, Provenance, checksum
from kakari.text.tables import read_toml

_NOT_OF_THE_MODEL = ("output", "licences", "work", "workers", "scheduler")


def trainer_options(function: F) -> F:
    """`begin` reads these from the context, so a trainer names only those it needs itself."""
    return with_options(
        function,
        click.option("--licences", type=EXISTING, help="TOML of file-name patterns and terms, for the manifest."),
        click.option("--seed", type=click.IntRange(0, 1 << 31), default=1, show_default=True),
        click.option("-o", "--output", type=click.Path(path_type=Path), required=True, help="The model's folder."),
    )


def begin(model_format: ModelFormat) -> Provenance:
    """Check the output folder before the long work, and note the command and its data."""
    context = click.get_current_context()
    model_format.check_destination(context.params["output"])
    licences = read_toml(context.params["licences"]) if context.params["licences"] else {}
    words, data = context.command_path.split(), []
    for flag, value in _given(context):
        shown = value.name if isinstance(value, Path) else str(value)  # folders say nothing to others
        words += flag if value is True else [*flag, shown]
        if isinstance(value, Path) and not (value / MANIFEST).exists():
            terms = next((terms for pattern, terms in licences.items() if fnmatch(value.name, pattern)), "not stated")
            data.append(
                {"file": value.name, "licence": str(terms)} | ({"sha256": checksum(value)} if value.is_file() else {})
            )
    return Provenance(shlex.join(words), context.params["seed"], data)


def _given(context: click.Context) -> Iterator[tuple[list[str], object]]:
    for parameter in context.command.params:
        values = context.params.get(parameter.name or "")
        if values is None or values is False or parameter.name in _NOT_OF_THE_MODEL:
            continue
        flag = parameter.opts[-1:] if isinstance(parameter, click.Option) else []
        for index, value in enumerate(values if type(values) is tuple else [values]):
            yield flag if parameter.multiple or not index else [], value
