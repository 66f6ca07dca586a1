import socket
from contextlib import closing, suppress
from pathlib import Path

import click

from kakari.clients.cli import options
from kakari.clients.cli.backend import choose_backend, warn
from kakari.daemon.descriptors import raise_limit
from kakari.protocol.endpoints import is_loopback


@click.command("web")
@click.option("--host", default="127.0.0.1", show_default=True)
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True)
@click.option("--token", envvar="KAKARI_TOKEN", show_envvar=True, help="Clients must send it. Needed beyond loopback.")
@options.connect_option
@options.local_option
@options.config_option
def command(
    host: str, port: int, token: str | None, connect: tuple[str, ...], local: bool, config: Path | None
) -> None:
    """Serve the analysis over HTTP, with a page to try it on.

    \b
      kakari web &
      curl -d '{"texts": ["象は鼻が長い。"]}' http://127.0.0.1:8000/analyze
    """
    if not (token or is_loopback(host)):
        raise click.UsageError(f"{host} is open to other machines: set KAKARI_TOKEN, or give --token")
    import uvicorn

    from kakari.clients.web.app import Service

    with suppress(ImportError):  # Windows has no such limit
        raise_limit()
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    with (
        closing(choose_backend(connect, local, config)) as backend,
        socket.create_server((host, port), family=family) as listener,
    ):
        # Connections inherit this. Without it a reply's body waits 40 ms for its headers to be acknowledged.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        backend.submit({"op": "analyze", "texts": []}).result()  # load the models, or find the daemon missing, now
        warn(f"serving http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/")
        settings = uvicorn.Config(Service(backend, token).app(), log_level="warning")
        uvicorn.Server(settings).run([listener])
