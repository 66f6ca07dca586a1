from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft


def load(settings: StageSettings) -> Annotate:
    from kakari.models.case.dictionary import load_dictionary
    from kakari.models.case.model import METHODS, CaseAnalyzer
    from kakari.plugins.builtin.views import linked

    settings.allow("model", "vectors", "method")
    dictionary = load_dictionary(settings.path("model"), settings.path("vectors"))
    settings.models["frames"] = dictionary.stored.fingerprint
    analyse = CaseAnalyzer(dictionary, settings.choice("method", *METHODS))

    def annotate(sentences: list[Draft]) -> None:
        for sentence, predicates in zip(sentences, analyse(list(map(linked, sentences))), strict=True):
            sentence["predicates"] = predicates

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    requires = ["tokens", "functional_expressions", "bunsetsu", "coordinations"]
    return [Stage(name="case", requires=requires, provides=["predicates"], load=load)]
