"""Find the installed plugins and ask each for its stages."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib.metadata import EntryPoint, entry_points

import pluggy

from kakari.plugins.hooks import Hooks, Stage
from kakari.protocol.errors import SetupError

Warn = Callable[[object], None]


@dataclass(frozen=True, eq=False)
class Offer:
    """A stage, and where it comes from."""

    stage: Stage
    plugin: str
    package: str

    @property
    def is_built_in(self) -> bool:
        return self.package == "kakari"

    @property
    def needs(self) -> list[str]:
        return [*self.stage.requires, *self.stage.revises]

    def __str__(self) -> str:
        return f"stage {self.stage.name!r} (plugin {self.plugin!r} of {self.package})"


def discover(warn: Warn) -> Iterator[Offer]:
    """Built-in stages come first. Somebody else's plugin that will not load is reported and left out."""
    for entry in sorted(entry_points(group="kakari"), key=lambda entry: _package(entry) != "kakari"):
        try:
            yield from [Offer(stage, entry.name, _package(entry)) for stage in _stages_of(entry)]
        except SetupError:
            raise
        except (Exception, SystemExit) as error:
            if _package(entry) == "kakari":
                raise
            warn(f"plugin {entry.name!r} of {_package(entry)} is left out: {type(error).__name__}: {error}")


def _package(entry: EntryPoint) -> str:
    return entry.dist.name if entry.dist else entry.module


def _stages_of(entry: EntryPoint) -> list[Stage]:
    # A manager for each plugin, so that whatever goes wrong has one name to blame.
    manager = pluggy.PluginManager("kakari")
    manager.add_hookspecs(Hooks)
    plugin = f"plugin {entry.name!r} of {_package(entry)}"
    try:
        manager.register(entry.load(), entry.name)
        manager.check_pending()
    except pluggy.PluginValidationError as error:
        cause = str(error).partition(" in plugin <")[0]
        raise SetupError(f"{plugin}: {cause}; the hook is kakari_stages()") from error
    answers = manager.hook.kakari_stages()
    if not answers:
        raise SetupError(
            f"{plugin} offers nothing: it needs a kakari_stages() marked @kakari.hookimpl, returning a list"
        )
    if not isinstance(answers[0], list | tuple) or not all(isinstance(stage, Stage) for stage in answers[0]):
        raise SetupError(f"{plugin}: kakari_stages() must return a list of kakari.Stage")
    return list(answers[0])
