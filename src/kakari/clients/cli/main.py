"""The entry point: choose the command, and turn failures into exit statuses."""

import os
import signal
import sys
from difflib import get_close_matches
from pathlib import Path

import click

from kakari import __version__
from kakari.clients.cli import standard_streams
from kakari.clients.cli.lazy import LazyGroup
from kakari.protocol.errors import KakariError
from kakari.text.controls import harmless

_COMMANDS = [
    "analyze",
    "validate",
    "serve",
    "status",
    "stages",
    "lookup",
    "keys",
    "train",
    "label",
    "evaluate",
    "corpus",
    "web",
]
_EXTRAS = {
    "torch": "train",
    "scipy": "train",
    "transformers": "large",
    "distributed": "cluster",
    "uvicorn": "web",
    "starlette": "web",
}
_EXIT_STATUS = {"unreachable": 3, "unknown_stage": 2}


class MainGroup(LazyGroup):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if (args or not ctx.resilient_parsing) and _implies_analyze(args):  # completion offers the commands first
            args = ["analyze", *args]
        return super().parse_args(ctx, args)


def _implies_analyze(arguments: list[str]) -> bool:
    if not arguments:
        return True
    first = arguments[0]
    if first in (*_COMMANDS, "--help", "-h", "--version"):
        return False
    is_misspelt_command = first.isalpha() and not Path(first).exists() and get_close_matches(first, _COMMANDS, 1, 0.75)
    return not is_misspelt_command


@click.group(
    cls=MainGroup,
    package="kakari.clients.cli",
    modules=_COMMANDS,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="kakari %(version)s")
def kakari() -> None:
    """Analyse Japanese text. With no command, `analyze` is meant.

    \b
      echo 象は鼻が長い。 | kakari
      kakari serve &                    keep the models loaded
      kakari article.txt --format tree
    """


def main() -> None:
    # Our matrices are small: BLAS threads only get in each other's way. Read when numpy loads.
    for variable in "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS":
        os.environ.setdefault(variable, "1")
    closed = standard_streams.prepare()
    try:
        status = kakari.main(prog_name="kakari", standalone_mode=False)
    except click.ClickException as error:
        error.show()
        status = error.exit_code
    except click.Abort:
        status = 128 + signal.SIGINT
    except ModuleNotFoundError as error:
        if error.name not in _EXTRAS:
            raise
        click.echo(f"kakari: this needs {error.name}: install it, or kakari's `{_EXTRAS[error.name]}` extra", err=True)
        status = 1
    except (KakariError, OSError) as error:
        click.echo(harmless(f"kakari: {standard_streams.explain(error, closed)}"), err=True)
        standard_streams.drop_unwritable_output()
        status = _EXIT_STATUS.get(getattr(error, "code", ""), 1)
    sys.exit(status)
