from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft


def load(settings: StageSettings) -> Annotate:
    from kakari.models.coordination.model import FORMAT, CoordinationAnalyzer
    from kakari.models.vectors.model import load_vectors
    from kakari.plugins.builtin.views import parse_scores, phrases

    settings.allow("model", "vectors")
    stored = FORMAT.open(settings.path("model"))
    settings.models["coordination"] = stored.fingerprint
    analyse = CoordinationAnalyzer(stored, load_vectors(settings.path("vectors")))

    def annotate(sentences: list[Draft]) -> None:
        for sentence in sentences:
            scores = parse_scores(sentence)
            applies = analyse.may_apply(scores)
            sentence["coordinations"] = analyse(sentence["bunsetsu"], phrases(sentence), scores) if applies else []

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    return [
        Stage(name="coordination", requires=["tokens"], revises=["bunsetsu"], provides=["coordinations"], load=load)
    ]
