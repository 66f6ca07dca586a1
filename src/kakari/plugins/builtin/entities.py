from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.shared import shared
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft


def load(settings: StageSettings) -> Annotate:
    from kakari.models.entities.model import FORMAT, MIN_SCORE, Tagger
    from kakari.models.morphology.user_words import USER
    from kakari.models.vectors.model import load_vectors
    from kakari.plugins.builtin.views import words

    settings.allow("model", "vectors", "min_score")
    min_score = settings.fraction("min_score", MIN_SCORE)
    tag = Tagger(FORMAT.open(settings.path("model")), load_vectors(settings.path("vectors")))
    settings.models["entities"] = tag.fingerprint

    def annotate(sentences: list[Draft]) -> None:
        user_words = [[entry for entry in shared(s).entries or () if entry[2].origin == USER] for s in sentences]
        found = tag([sentence["text"] for sentence in sentences], list(map(words, sentences)), user_words, min_score)
        for sentence, entities in zip(sentences, found, strict=True):
            sentence["entities"] = entities

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    return [Stage(name="entities", requires=["tokens"], provides=["entities"], load=load)]
