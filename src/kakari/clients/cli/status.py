from contextlib import closing

import click

from kakari.clients.cli import options
from kakari.clients.connection import Connection
from kakari.clients.formats.data import as_json

_PATIENCE_SECONDS = 5


@click.command("status")
@click.option("--connect", metavar="ENDPOINT", help="The daemon to ask.")
@click.option("--format", "format_name", type=options.Name("format", ["text", "json"]), default="text")
def command(connect: str | None, format_name: str) -> None:
    """Show what a running daemon has loaded and done.

    \b
      kakari status --format json
    """
    with closing(Connection(connect, _PATIENCE_SECONDS)) as connection:
        reply = connection.submit({"op": "status"}).result()
    status = {key: value for key, value in reply.items() if key not in ("v", "id", "ok")}
    if format_name == "json":
        click.echo(as_json(status), nl=False)
        return
    status["stages"] = ", ".join(status["stages"])
    status["workers"] = ", ".join(f"{worker['pid']}{' (busy)' * worker['busy']}" for worker in status["workers"])
    for key, value in status.items():
        shown = ", ".join(f"{name} {item}" for name, item in value.items()) if isinstance(value, dict) else value
        click.echo(f"{key:<11}{shown}")
