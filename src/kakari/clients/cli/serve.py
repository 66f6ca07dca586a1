import os
from pathlib import Path

import click

from kakari.clients.cli import options
from kakari.clients.local import with_user_dictionary
from kakari.daemon.settings import LOG_LEVELS, Settings, load_settings, working_folder


@click.command("serve")
@click.option("--bind", metavar="ENDPOINT", help="ipc://PATH or tcp://ADDRESS:PORT; by default a private socket.")
@options.workers_option
@click.option("--deadline", type=click.FloatRange(0, min_open=True), help="Seconds that a batch may take; 30.")
@click.option("--log-level", type=options.Name("level", LOG_LEVELS))
@click.option("--secret-key", metavar="FILE", help="The daemon's CURVE key.")
@click.option("--client-keys", metavar="FOLDER", help="The public keys of the clients to admit.")
@click.option("--insecure", is_flag=True, help="Allow TCP beyond loopback with no keys.")
@options.config_option
@options.user_dictionary_option
def command(config: Path | None, user_dictionary: Path | None, insecure: bool, **flags: object) -> None:
    """Run the daemon. SIGHUP reloads it; SIGTERM stops it once its requests are answered.

    \b
      kakari serve &
      kakari serve --bind tcp://127.0.0.1:5555 --workers 4
    """
    if not hasattr(os, "fork"):
        raise click.ClickException(
            "the daemon forks its workers, which this system cannot do; run it under WSL or on another machine and "
            "use --connect tcp://HOST:PORT, or analyse without a daemon"
        )
    from kakari.daemon.server import serve

    here = working_folder()  # it may be gone by the time of a reload

    def read_settings() -> Settings:
        settings = load_settings(config, {**flags, "insecure": insecure or None}, here)
        return with_user_dictionary(settings, user_dictionary and here / user_dictionary)

    serve(read_settings)
