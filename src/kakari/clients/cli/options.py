"""Options that several commands share."""

import codecs
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar, get_args

import click

from kakari.protocol.errors import unknown_name
from kakari.protocol.sentence import Split
from kakari.text.documents import INPUTS, WITH_FIELDS, Input

EXISTING = click.Path(exists=True, path_type=Path)
_WINDOWS_NAMES = {"windows-31j": "cp932", "cp51932": "euc_jp", "cp50220": "iso2022_jp", "cp50221": "iso2022_jp"}
_SUPERSETS = {"shift_jis": "cp932", "iso2022_jp": "iso2022_jp_ext"}  # what people mean by these names
F = TypeVar("F", bound=Callable[..., Any])


def with_options(function: F, *options: Callable[[F], F]) -> F:
    for option in reversed(options):
        function = option(function)
    return function


class Name(click.Choice[str]):
    """A choice that guesses what a misspelling meant."""

    def __init__(self, kind: str, choices: Iterable[str]) -> None:
        super().__init__(list(choices))
        self._kind = kind

    def get_invalid_choice_message(self, value: object, ctx: click.Context | None) -> str:
        return unknown_name(self._kind, str(value), list(self.choices))


def chosen_input(name: str | None, field: str | None, split: Split) -> Input:
    if name in WITH_FIELDS and not field:
        raise click.UsageError(f"--input {name} needs --field, with the name or number of the field to analyse")
    if name not in WITH_FIELDS and field is not None:
        raise click.UsageError(f"--field needs --input {'|'.join(WITH_FIELDS)}")
    if field and field.isdecimal() and not 0 < float(field) < 1e6:
        raise click.UsageError("--field counts columns from 1")
    return Input(name, field, split)


def _check_encoding(_context: click.Context, _parameter: click.Parameter, name: str | None) -> str | None:
    if name is None:
        return None
    name = _WINDOWS_NAMES.get(name.lower(), name)
    try:
        "text".encode(name)
    except LookupError as error:
        raise click.BadParameter(f"{name!r} is not an encoding such as utf-8, cp932 or euc-jp") from error
    name = codecs.lookup(name).name
    return _SUPERSETS.get(name, name)


def _split_names(_context: click.Context, _parameter: click.Parameter, names: str | None) -> list[str] | None:
    return None if names is None else names.replace(",", " ").split()


def _read_fold(_context: click.Context, _parameter: click.Parameter, text: str | None) -> object:
    from kakari.models.core.folds import Fold

    if text is None:
        return None
    match = re.fullmatch(r"(\d+)/(\d+)", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise click.BadParameter(f"{text!r} is not a fold such as 2/4")
    return Fold(int(match[1]), int(match[2]))


config_option = click.option("--config", type=EXISTING, help="A TOML file of settings.")
connect_option = click.option(
    "--connect", metavar="ENDPOINT", multiple=True, help="Use this daemon; repeat it to spread the work."
)
encoding_option = click.option("--encoding", callback=_check_encoding, help="Of the input; detected if not given.")
field_option = click.option("--field", metavar="NAME|NUMBER", help="The column or key to analyse; numbers start at 1.")
input_option = click.option(
    "--input", "input_name", type=Name("input", INPUTS), help="Analyse only the prose of such files; text by default."
)
hold_out_option = click.option("--hold-out", metavar="K/N", callback=_read_fold, help="Fold K of N is not trained on.")
local_option = click.option("--local", is_flag=True, help="Run the stages in this process, even if a daemon is up.")
scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
workers_option = click.option("--workers", type=click.IntRange(1), help="Processes; by default, one a core.")
split_option = click.option(
    "--split",
    type=Name("way to split", get_args(Split)),
    default="auto",
    help="auto cuts lines into sentences; line keeps one for each line; paragraph joins wrapped lines first.",
)
stages_option = click.option("--stages", metavar="A,B", callback=_split_names, help="These, and what they need.")
user_dictionary_option = click.option(
    "--user-dictionary",
    type=EXISTING,
    help="A table of word, reading, accent and part of speech; or MeCab's, VOICEVOX's or an IME's.",
)
vectors_option = click.option("--vectors", type=EXISTING, help="A word-vector model, in place of the shipped one.")
