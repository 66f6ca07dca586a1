from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft


def load(settings: StageSettings) -> Annotate:
    from kakari.models.case.dictionary import load_dictionary
    from kakari.models.case.valency import Valency
    from kakari.models.case.voice import Voices
    from kakari.models.particles import model as particle_model
    from kakari.models.validation.model import FORMAT, THRESHOLD, Question, Validator
    from kakari.models.validation.partners import COMBINED, METHODS, Partners
    from kakari.models.validation.triples import changed_triples, triples_of
    from kakari.models.vectors.model import load_vectors
    from kakari.plugins.builtin.views import linked, words

    settings.allow("model", "particles", "frames", "vectors", "method", "threshold")
    stored, method = FORMAT.open(settings.path("model")), settings.choice("method", *METHODS)
    settings.models["validation"] = stored.fingerprint
    frames = load_dictionary(settings.path("frames"), settings.path("vectors"))
    partners, voices = Partners(stored, frames, method), Voices(frames, Valency(frames))
    particles = None
    if method == COMBINED:
        own = settings.path("particles")
        stored = particle_model.FORMAT.open(own)
        settings.models["particles"] = stored.fingerprint
        # The shipped model keeps to the shipped vectors, whichever the user's other models were trained with.
        particles = particle_model.ParticleModel(stored, load_vectors(settings.path("vectors") if own else None))
    validator = Validator(partners, particles, settings.fraction("threshold", THRESHOLD))

    def question(sentence: Draft) -> Question:
        source = triples_of(linked(sentence["_source"]), voices) if "_source" in sentence else []
        return Question(words(sentence), changed_triples(triples_of(linked(sentence), voices), source))

    def annotate(sentences: list[Draft]) -> None:
        for sentence, validation in zip(sentences, validator.judge(list(map(question, sentences))), strict=True):
            sentence["validation"] = validation

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    requires = ["tokens", "functional_expressions", "bunsetsu"]
    return [Stage(name="validation", requires=requires, provides=["validation"], load=load)]
