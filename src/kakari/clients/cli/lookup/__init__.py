"""`kakari lookup`: one module for each dictionary."""

from pathlib import Path

import click

from kakari.clients.cli.backend import warn
from kakari.clients.cli.lazy import LazyGroup
from kakari.daemon.settings import load_settings
from kakari.plugins.stage_settings import StageSettings


@click.group("lookup", cls=LazyGroup, package=__name__, modules=["frames", "synonyms", "functional"])
def command() -> None:
    """Show what a dictionary holds, whole or for one word."""


def settings_of(stage: str, config: Path | None) -> StageSettings:
    """So that a lookup shows the dictionary that the stage would use."""
    settings = load_settings(config)
    return StageSettings(settings.stages.get(stage, {}), settings.folder, warn)
