from typing import cast

from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft
from kakari.protocol import Sentence


def load(settings: StageSettings) -> Annotate:
    from kakari.models.case.dictionary import load_dictionary
    from kakari.models.synonyms.model import MIN_SCORE, SynonymFinder
    from kakari.models.synonyms.table import SynonymTable
    from kakari.models.synonyms.uses import uses_in
    from kakari.models.synonyms.word_list import open_domain
    from kakari.plugins.builtin.views import phrases, words

    settings.allow("model", "domains", "min_score", "frames", "vectors")
    general, domains = SynonymTable.open(settings.path("model")), list(map(open_domain, settings.paths("domains")))
    settings.models["synonyms"] = "+".join(table.fingerprint for table in [*domains, general])
    frames = load_dictionary(settings.path("frames"), settings.path("vectors"))
    min_score = settings.fraction("min_score", MIN_SCORE if general.is_calibrated else 0)
    finder = SynonymFinder(domains, general, frames, min_score)

    def annotate(sentences: list[Draft]) -> None:
        uses = [uses_in(cast(Sentence, s), words(s), phrases(s), finder.spotter) for s in sentences]
        for sentence, synonyms in zip(sentences, finder(uses), strict=True):
            sentence["synonyms"] = synonyms

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    requires = ["tokens", "functional_expressions", "bunsetsu", "predicates"]
    return [Stage(name="synonyms", requires=requires, provides=["synonyms"], load=load)]
