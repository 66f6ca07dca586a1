"""What a plugin's author imports."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import pluggy

hookimpl = pluggy.HookimplMarker("kakari")
hookspec = pluggy.HookspecMarker("kakari")

Annotate = Callable[[list[Any]], object]


@dataclass(frozen=True, kw_only=True)
class Stage:
    """One step of the analysis.

    `load` is called once, with the stage's table in the config file. It returns the function
    that annotates a batch of sentences in place. The other fields name layers, the keys of a
    sentence: those it reads, those it adds, and those of other stages that it changes.
    """

    name: str
    load: Callable[[Any], Annotate]
    requires: Sequence[str] = ()
    provides: Sequence[str] = ()
    revises: Sequence[str] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name or "," in self.name:
            raise TypeError(f"a stage's name is a string without commas, not {self.name!r}")
        if not callable(self.load):
            raise TypeError(f"`load` of stage {self.name!r} must be a function")
        for layers in self.requires, self.provides, self.revises:
            if isinstance(layers, str) or not all(isinstance(layer, str) for layer in layers):
                raise TypeError(f"stage {self.name!r} must name its layers in a list of strings, not {layers!r}")


class Hooks:
    @hookspec
    def kakari_stages(self) -> Sequence[Stage]:  # type: ignore[empty-body]
        """Return the stages that this plugin offers."""
