"""Output formats: each turns one sentence into what is written for it."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NamedTuple

from kakari.protocol.sentence import Sentence, Split


class Format(NamedTuple):
    function: str  # module and name in this package; imported only if the format is used
    stages: tuple[str, ...] | None = None  # all that it shows, or None for a format that shows any layer
    is_by_line: bool = False  # it writes one line for each of the input, so lines are not split
    opening: str | None = None  # the function that writes what comes before the first sentence

    def needs(self, stages: Sequence[str] | None, split: Split) -> tuple[Sequence[str] | None, Split]:
        """What to ask for, given what the user did."""
        stages = (*self.stages, *(stages or ())) if self.stages else stages
        return stages, "line" if self.is_by_line and split == "auto" else split

    def preamble(self) -> str:
        return str(_load(self.opening)()) if self.opening else ""

    def renderer(self) -> Callable[[Sentence], str | bytes]:
        render: Callable[[Sentence], str | bytes] = _load(self.function)
        return render


def _load(function: str) -> Any:
    module, name = function.split(".")
    return getattr(import_module(f"{__name__}.{module}"), name)


FORMATS = {
    "json": Format("data.result_as_json"),
    "msgpack": Format("data.as_msgpack"),
    "tree": Format("tree.as_tree"),
    "html": Format("html.as_html", opening="html.page_start"),
    "wakati": Format("words.as_wakati", ("morphology",)),
    "mecab": Format("words.as_mecab", ("morphology",)),
    "cabocha": Format("words.as_cabocha", ("dependency",)),
    "knp": Format("knp.as_knp", ("case",)),
    "conllu": Format("conllu.as_conllu", ("ud",)),
    "kana": Format("speech.as_kana", ("reading",)),
    "prosody": Format("speech.as_prosody", ("reading",)),
    "voicevox": Format("speech.as_voicevox", ("reading",)),
    "phonemes": Format("speech.as_phonemes", ("reading",)),
    "ruby": Format("ruby.as_ruby", ("furigana",)),
    "expanded": Format("expanded.as_expanded", ("synonyms",)),
    "rewritten": Format("rewritten.as_rewritten", ("functional",), is_by_line=True),
}
