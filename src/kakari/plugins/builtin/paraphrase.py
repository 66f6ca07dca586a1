from functools import cache
from typing import cast

from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft
from kakari.protocol import Sentence


def load(settings: StageSettings) -> Annotate:
    from kakari.models.case.dictionary import load_dictionary
    from kakari.models.paraphrase.model import paraphrases_of
    from kakari.models.parsed import BasicAnalysis
    from kakari.models.synonyms.table import SynonymTable
    from kakari.models.validation.model import FORMAT, Validator

    settings.allow("parser", "synonyms", "vectors")
    analysis = BasicAnalysis(settings.path("parser"), settings.path("vectors"))
    table = SynonymTable(settings.path("synonyms"))

    @cache
    def shipped_validator() -> Validator:
        """For when a plugin has replaced the validation stage."""
        return Validator(FORMAT.open(), load_dictionary(None, None))

    def annotate(sentences: list[Draft]) -> None:
        for sentence in sentences:
            validator = sentence.get("_validator") or shipped_validator()
            sentence["paraphrases"] = paraphrases_of(cast(Sentence, sentence), analysis, validator, table)

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    requires = ["tokens", "functional_expressions", "synonyms", "validation"]
    return [Stage(name="paraphrase", requires=requires, provides=["paraphrases"], load=load)]
