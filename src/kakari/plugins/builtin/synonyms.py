from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft


def load(settings: StageSettings) -> Annotate:
    from kakari.models.case.dictionary import load_dictionary
    from kakari.models.synonyms.model import SynonymFinder
    from kakari.models.synonyms.table import SynonymTable
    from kakari.models.synonyms.uses import uses_in
    from kakari.plugins.builtin.views import phrases, words

    settings.allow("model", "domains", "frames", "vectors")
    general, domains = SynonymTable(settings.path("model")), [SynonymTable(path) for path in settings.paths("domains")]
    settings.models["synonyms"] = "+".join(table.stored.fingerprint for table in [*domains, general])
    find = SynonymFinder(domains, general, load_dictionary(settings.path("frames"), settings.path("vectors")))

    def annotate(sentences: list[Draft]) -> None:
        uses = [uses_in(words(s), phrases(s), s["predicates"], s["functional_expressions"]) for s in sentences]
        for sentence, synonyms in zip(sentences, find(uses), strict=True):
            sentence["synonyms"] = synonyms

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    requires = ["tokens", "functional_expressions", "bunsetsu", "predicates"]
    return [Stage(name="synonyms", requires=requires, provides=["synonyms"], load=load)]
