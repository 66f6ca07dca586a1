"""Output formats: each turns one sentence into what is written for it."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from kakari.protocol import Sentence


class Format(NamedTuple):
    function: str  # module and name in this package; imported only if the format is used
    stages: tuple[str, ...] | None = None  # all that it shows, or None for a format that shows any layer

    def renderer(self) -> Callable[[Sentence], str | bytes]:
        module, name = self.function.split(".")
        render: Callable[[Sentence], str | bytes] = getattr(import_module(f"{__name__}.{module}"), name)
        return render


FORMATS = {
    "json": Format("data.as_json"),
    "msgpack": Format("data.as_msgpack"),
    "tree": Format("tree.as_tree"),
}
