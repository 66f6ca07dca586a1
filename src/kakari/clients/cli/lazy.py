"""A command group that imports a command only when it is run."""

from importlib import import_module
from typing import Any

import click

from kakari.protocol.errors import unknown_name


class LazyGroup(click.Group):
    """Each name in `modules` is a module of `package` that defines `command`."""

    def __init__(self, *arguments: Any, package: str, modules: list[str], **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._package = package
        self._modules = modules

    def list_commands(self, ctx: click.Context) -> list[str]:
        return self._modules

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self._modules:
            if ctx.resilient_parsing:
                return None
            ctx.fail(unknown_name("command", cmd_name, self._modules))
        command: click.Command = import_module(f"{self._package}.{cmd_name}").command
        return command
