from typing import cast

from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft
from kakari.protocol import Sentence


def load(settings: StageSettings) -> Annotate:
    from kakari.models.ud.model import FORMAT, UdParser
    from kakari.models.vectors.model import load_vectors
    from kakari.plugins.builtin.views import words

    settings.allow("model", "vectors")
    stored = FORMAT.open(settings.path("model"))
    settings.models["ud"] = stored.fingerprint
    parse = UdParser(stored, load_vectors(settings.path("vectors")))

    def annotate(sentences: list[Draft]) -> None:
        found = parse(cast(list[Sentence], sentences), list(map(words, sentences)))
        for sentence, own in zip(sentences, found, strict=True):
            sentence["ud"] = own

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    requires = ["tokens", "functional_expressions", "bunsetsu", "predicates"]
    return [Stage(name="ud", requires=requires, provides=["ud"], load=load)]
