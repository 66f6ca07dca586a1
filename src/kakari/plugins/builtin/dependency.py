from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.shared import shared
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft


def load(settings: StageSettings) -> Annotate:
    from kakari.models.parser.model import load_parser
    from kakari.models.vectors.model import load_vectors
    from kakari.plugins.builtin.views import words

    settings.allow("model", "vectors")
    vectors = load_vectors(settings.path("vectors"))
    parser = load_parser(vectors, settings.path("model"))
    settings.models |= {"vectors": vectors.fingerprint, "parser": parser.fingerprint}

    def annotate(sentences: list[Draft]) -> None:
        parses = parser.parse([s["text"] for s in sentences], [words(s) for s in sentences])
        for sentence, parse in zip(sentences, parses, strict=True):
            sentence["bunsetsu"], shared(sentence).parse_scores = parse

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    return [Stage(name="dependency", requires=["tokens"], provides=["bunsetsu"], load=load)]
