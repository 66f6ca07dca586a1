"""`kakari train`: one module for each model. Each imports its trainer only when it runs."""

import click

from kakari.clients.cli.lazy import LazyGroup


@click.group(
    "train",
    cls=LazyGroup,
    package=__name__,
    modules=[
        "vectors",
        "parser",
        "functional",
        "coordination",
        "frames",
        "synonyms",
        "particles",
        "validation",
        "pronunciations",
        "reading",
        "entities",
        "ud",
    ],
)
def command() -> None:
    """Train a model on your own data. A setting then puts it in place of the shipped one."""
