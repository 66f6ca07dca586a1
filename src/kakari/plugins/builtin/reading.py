from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.shared import shared
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft

_LAYERS = ["reading", "accent_phrases", "unread"]


def load(settings: StageSettings) -> Annotate:
    from kakari.models.reading.lexical import spoken_words, with_revised_kana
    from kakari.models.reading.model import FORMAT, Reader
    from kakari.models.reading.words import Spoken
    from kakari.plugins.builtin.views import tokenizer

    settings.allow("model")
    stored = FORMAT.open(settings.path("model"))
    settings.models["reading"] = stored.fingerprint
    read = Reader(stored)

    def words(sentence: Draft) -> list[Spoken]:
        known = shared(sentence)
        entries = known.entries
        # Another plugin's tokens lack UniDic's accents, so without entries the text is analysed again.
        if entries and known.is_revised:
            entries = with_revised_kana(entries, sentence["tokens"])
        return spoken_words(sentence["text"], tokenizer(sentence), entries)

    def annotate(sentences: list[Draft]) -> None:
        readings = read(list(map(words, sentences)), [sentence["bunsetsu"] for sentence in sentences])
        for sentence, reading in zip(sentences, readings, strict=True):
            sentence.update(zip(_LAYERS, reading, strict=True))

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    return [Stage(name="reading", requires=["tokens", "bunsetsu"], provides=_LAYERS, load=load)]
