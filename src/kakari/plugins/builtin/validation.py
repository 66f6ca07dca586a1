from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft


def load(settings: StageSettings) -> Annotate:
    from kakari.models.case.dictionary import load_dictionary
    from kakari.models.validation.model import FORMAT, METHODS, THRESHOLD, Validator, changed_triples
    from kakari.models.validation.triples import Placed, triples_of
    from kakari.plugins.builtin.views import links, phrases

    settings.allow("model", "frames", "vectors", "method", "threshold")
    stored = FORMAT.open(settings.path("model"))
    settings.models["validation"] = stored.fingerprint
    frames = load_dictionary(settings.path("frames"), settings.path("vectors"))
    validator = Validator(
        stored, frames, settings.choice("method", *METHODS), settings.fraction("threshold", THRESHOLD)
    )

    def triples(sentence: Draft) -> list[Placed]:
        return triples_of(sentence["bunsetsu"], phrases(sentence), links(sentence))

    def annotate(sentences: list[Draft]) -> None:
        changes = [changed_triples(triples(s), triples(s["_source"]) if "_source" in s else []) for s in sentences]
        for sentence, validation in zip(sentences, validator.judge(changes), strict=True):
            sentence["validation"] = validation

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    requires = ["tokens", "functional_expressions", "bunsetsu"]
    return [Stage(name="validation", requires=requires, provides=["validation"], load=load)]
