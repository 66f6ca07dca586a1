from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft

_LAYERS = ["reading", "accent_phrases", "unread"]


def load(settings: StageSettings) -> Annotate:
    from kakari.models.morphology.tokenizer import shared_tokenizer
    from kakari.models.reading.model import FORMAT, Reader

    settings.allow("model")
    stored = FORMAT.open(settings.path("model"))
    settings.models["reading"] = stored.fingerprint
    read = Reader(stored)

    def annotate(sentences: list[Draft]) -> None:
        for sentence in sentences:
            tokenizer = sentence.get("_tokenizer") or shared_tokenizer()
            sentence.update(zip(_LAYERS, read(sentence["text"], sentence["bunsetsu"], tokenizer), strict=True))

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    return [Stage(name="reading", requires=["tokens", "bunsetsu"], provides=_LAYERS, load=load)]
