from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.shared import shared
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft


def load(settings: StageSettings) -> Annotate:
    from kakari.models.morphology.tokenizer import Tokenizer, shared_tokenizer
    from kakari.models.morphology.user_dictionary import read_user_words

    settings.allow("user_dictionary")
    words = [word for path in settings.paths("user_dictionary") for word in read_user_words(path, settings.warn)]
    settings.words = [word.surface for word in words]
    tokenizer = Tokenizer(words) if words else shared_tokenizer()

    def annotate(sentences: list[Draft]) -> None:
        for sentence in sentences:
            known = shared(sentence)
            known.tokenizer = tokenizer
            known.words, known.entries = tokenizer.analyse(sentence["text"])
            sentence["tokens"] = list(known.words)

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    return [Stage(name="morphology", provides=["tokens"], load=load)]
