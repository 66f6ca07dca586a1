import os
from pathlib import Path

import click
from zmq.auth.certs import create_certificates


@click.command("keys")
@click.argument("name", type=click.Path(path_type=Path))
def command(name: Path) -> None:
    """Make a CURVE key pair: NAME.key to hand out, and NAME.key_secret to keep.

    \b
      kakari keys daemon
      kakari keys clients/tts
      kakari serve --bind tcp://0.0.0.0:5555 --secret-key daemon.key_secret --client-keys clients
    """
    for path in Path(f"{name}.key"), Path(f"{name}.key_secret"):
        if path.exists():
            raise click.ClickException(f"{path} exists; not overwriting a key")
    os.umask(0o077)
    name.parent.mkdir(parents=True, exist_ok=True)
    click.echo("\n".join(create_certificates(name.parent, name.name)))
