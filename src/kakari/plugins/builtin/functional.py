from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft


def load(settings: StageSettings) -> Annotate:
    from kakari.models.functional.model import FORMAT, load_analyzer
    from kakari.models.vectors.model import load_vectors
    from kakari.plugins.builtin.views import words

    settings.allow("model", "vectors", "lexicon", "method")
    stored = FORMAT.open(settings.path("model"))
    settings.models["functional"] = stored.fingerprint
    use_scorer = settings.choice("method", "combined", "paper") == "combined"
    analyse = load_analyzer(stored, load_vectors(settings.path("vectors")), settings.paths("lexicon"), use_scorer)

    def annotate(sentences: list[Draft]) -> None:
        for sentence in sentences:
            sentence["functional_expressions"] = analyse(words(sentence))

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    return [Stage(name="functional", requires=["tokens"], provides=["functional_expressions"], load=load)]
