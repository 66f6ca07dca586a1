from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft


def load(settings: StageSettings) -> Annotate:
    from kakari.models.morphology.tokenizer import shared_tokenizer

    settings.allow()
    tokenize = shared_tokenizer()

    def annotate(sentences: list[Draft]) -> None:
        for sentence in sentences:
            sentence["tokens"] = tokenize(sentence["text"])

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    return [Stage(name="morphology", provides=["tokens"], load=load)]
