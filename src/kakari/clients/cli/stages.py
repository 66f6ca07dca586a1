from pathlib import Path

import click

from kakari.clients.cli import options
from kakari.clients.cli.backend import warn
from kakari.daemon.settings import load_settings


@click.command("stages")
@options.config_option
def command(config: Path | None) -> None:
    """List the installed stages, in the order in which they run."""
    registry = load_settings(config).pipeline(warn).registry
    rows = [("stage", "needs", "gives", "package", "runs")]
    for offer in registry.offers:
        stage = offer.stage
        gives = [*stage.provides, *(f"revised {layer}" for layer in stage.revises)]
        runs = "by default" if offer in registry.default else "on request"
        rows.append((stage.name, ", ".join(stage.requires) or "-", ", ".join(gives) or "-", offer.package, runs))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())
