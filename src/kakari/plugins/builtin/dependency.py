from typing import TYPE_CHECKING

from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.shared import shared
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft
from kakari.protocol.errors import SetupError

if TYPE_CHECKING:
    from kakari.models.parser.model import Parser


def load(settings: StageSettings) -> Annotate:
    from kakari.models.parser.loading import SIZES, load_parser
    from kakari.models.vectors.model import load_vectors

    settings.allow("model", "vectors", "size", "encoder")
    if "model" in settings and "size" in settings:
        raise SetupError("`size` chooses between the shipped parsers, so it cannot go with `model`")
    vectors = load_vectors(settings.path("vectors"))
    parser = load_parser(vectors, settings.path("model") or SIZES[settings.choice("size", *SIZES)], _encoder(settings))
    settings.models |= {"vectors": vectors.fingerprint, "parser": parser.fingerprint}
    return annotator(parser)


def annotator(parser: "Parser") -> Annotate:
    from kakari.plugins.builtin.views import words

    def annotate(sentences: list[Draft]) -> None:
        parses = parser.parse([s["text"] for s in sentences], [words(s) for s in sentences])
        for sentence, parse in zip(sentences, parses, strict=True):
            sentence["bunsetsu"], shared(sentence).parse_scores = parse

    return annotate


def _encoder(settings: StageSettings) -> str | None:
    """A folder if there is one of that name, or else a model on Hugging Face."""
    if "encoder" not in settings:
        return None
    name, folder = settings["encoder"], settings.resolve("encoder", settings["encoder"])
    if not folder.is_dir() and name.startswith((".", "/", "~")):
        raise SetupError(f"`encoder`: there is no folder {folder}")
    return str(folder if folder.is_dir() else name)


@hookimpl
def kakari_stages() -> list[Stage]:
    return [Stage(name="dependency", requires=["tokens"], provides=["bunsetsu"], load=load)]
