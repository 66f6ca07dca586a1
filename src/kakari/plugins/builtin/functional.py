from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft


def load(settings: StageSettings) -> Annotate:
    from kakari.models.functional.model import FORMAT, FunctionalAnalyzer, lexicon_of
    from kakari.models.vectors.model import load_vectors
    from kakari.plugins.builtin.views import words

    settings.allow("model", "vectors", "lexicon", "method")
    stored = FORMAT.open(settings.path("model"))
    settings.models["functional"] = stored.fingerprint
    use_scorer = settings.choice("method", "combined", "paper") == "combined"
    lexicon = lexicon_of(stored, settings.paths("lexicon"))
    analyse = FunctionalAnalyzer(stored, lexicon, load_vectors(settings.path("vectors")), use_scorer)

    def annotate(sentences: list[Draft]) -> None:
        for sentence, expressions in zip(sentences, analyse(list(map(words, sentences))), strict=True):
            sentence["functional_expressions"] = expressions

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    return [Stage(name="functional", requires=["tokens"], provides=["functional_expressions"], load=load)]
