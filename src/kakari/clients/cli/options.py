"""Options that several commands share."""

import codecs
from collections.abc import Iterable
from pathlib import Path

import click

from kakari.protocol.errors import unknown_name

EXISTING = click.Path(exists=True, path_type=Path)


class Name(click.Choice[str]):
    """A choice that guesses what a misspelling meant."""

    def __init__(self, kind: str, choices: Iterable[str]) -> None:
        super().__init__(list(choices))
        self._kind = kind

    def get_invalid_choice_message(self, value: object, ctx: click.Context | None) -> str:
        return unknown_name(self._kind, str(value), list(self.choices))


def _check_encoding(_context: click.Context, _parameter: click.Parameter, name: str | None) -> str | None:
    if name is None:
        return None
    try:
        "text".encode(name)
    except LookupError as error:
        raise click.BadParameter(f"{name!r} is not an encoding such as utf-8, cp932 or euc-jp") from error
    name = codecs.lookup(name).name
    return "cp932" if name == "shift_jis" else name  # what people call Shift_JIS is Windows' superset


def _split_names(_context: click.Context, _parameter: click.Parameter, names: str | None) -> list[str] | None:
    return None if names is None else names.replace(",", " ").split()


config_option = click.option("--config", type=EXISTING, help="A TOML file of settings.")
connect_option = click.option(
    "--connect", metavar="ENDPOINT", multiple=True, help="Use this daemon; repeat it to spread the work."
)
encoding_option = click.option("--encoding", callback=_check_encoding, help="Of the input; detected if not given.")
local_option = click.option("--local", is_flag=True, help="Run the stages in this process, even if a daemon is up.")
stages_option = click.option("--stages", metavar="A,B", callback=_split_names, help="These, and what they need.")
vectors_option = click.option("--vectors", type=EXISTING, help="A word-vector model, in place of the shipped one.")
