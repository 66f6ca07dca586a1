from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft


def load(settings: StageSettings) -> Annotate:
    from kakari.models.coordination.model import FORMAT, CoordinationAnalyzer, Parsed
    from kakari.models.vectors.model import load_vectors
    from kakari.plugins.builtin.views import parse_scores, phrases

    settings.allow("model", "vectors")
    stored = FORMAT.open(settings.path("model"))
    settings.models["coordination"] = stored.fingerprint
    analyse = CoordinationAnalyzer(stored, load_vectors(settings.path("vectors")))

    def annotate(sentences: list[Draft]) -> None:
        for sentence in sentences:
            sentence["coordinations"] = []
        likely = [s for s in sentences if len(s["bunsetsu"]) > 1 and analyse.may_apply(parse_scores(s))]
        found = analyse([Parsed(s["bunsetsu"], phrases(s), parse_scores(s)) for s in likely])
        for sentence, coordinations in zip(likely, found, strict=True):
            sentence["coordinations"] = coordinations

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    return [
        Stage(name="coordination", requires=["tokens"], revises=["bunsetsu"], provides=["coordinations"], load=load)
    ]
