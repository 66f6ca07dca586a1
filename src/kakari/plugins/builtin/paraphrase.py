from typing import cast

from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.shared import shared
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft
from kakari.protocol import Sentence


def load(settings: StageSettings) -> Annotate:
    from kakari.models.paraphrase.model import proposals_for, survivors
    from kakari.plugins.builtin.views import tokenizer

    # These are accepted and unused: synonyms and rewritten sentences come from the pipeline's own stages.
    settings.allow("parser", "synonyms", "vectors")

    def annotate(sentences: list[Draft]) -> None:
        for sentence in sentences:
            proposals = proposals_for(cast(Sentence, sentence), tokenizer(sentence))
            texts = [proposal["text"] for proposal in proposals]
            sentence["paraphrases"] = survivors(proposals, shared(sentence).validate_rewrites(sentence, texts))

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    requires = ["tokens", "functional_expressions", "synonyms", "validation"]
    return [Stage(name="paraphrase", requires=requires, provides=["paraphrases"], load=load)]
