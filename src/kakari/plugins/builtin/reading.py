from kakari.plugins.hooks import Annotate, Stage, hookimpl
from kakari.plugins.shared import shared
from kakari.plugins.stage_settings import StageSettings
from kakari.plugins.work import Draft

_LAYERS = ["reading", "accent_phrases", "unread"]


def load(settings: StageSettings) -> Annotate:
    from kakari.models.morphology.pronunciations import load_pronunciations
    from kakari.models.reading.lexical import WordReader, with_revised_kana
    from kakari.models.reading.model import FORMAT, Reader
    from kakari.models.reading.terms import URL_SETTINGS
    from kakari.models.reading.words import Spoken
    from kakari.plugins.builtin.views import tokenizer

    settings.allow("model", "pronunciations", "urls", "devoicing")
    stored, lexicon = FORMAT.open(settings.path("model")), load_pronunciations(settings.path("pronunciations"))
    settings.models |= {"reading": stored.fingerprint, "pronunciations": lexicon.fingerprint}
    read_words = WordReader(lexicon, settings.choice("urls", *URL_SETTINGS))
    read = Reader(stored, lexicon, settings.flag("devoicing"))

    def words(sentence: Draft) -> list[Spoken]:
        known = shared(sentence)
        entries = known.entries
        # Another plugin's tokens lack UniDic's accents, so without entries the text is analysed again.
        if entries and known.is_revised:
            entries = with_revised_kana(entries, sentence["tokens"])
        known.spoken = read_words(sentence["text"], tokenizer(sentence), entries)
        return known.spoken

    def annotate(sentences: list[Draft]) -> None:
        readings = read(list(map(words, sentences)), [sentence["bunsetsu"] for sentence in sentences])
        for sentence, reading in zip(sentences, readings, strict=True):
            sentence.update(zip(_LAYERS, reading, strict=True))

    return annotate


def load_furigana(settings: StageSettings) -> Annotate:
    from kakari.models.reading.furigana import furigana_of
    from kakari.models.reading.lexical import from_dictionary
    from kakari.plugins.builtin.views import tokenizer

    settings.allow()

    def annotate(sentences: list[Draft]) -> None:
        for sentence in sentences:
            words = shared(sentence).spoken
            if words is None:  # a plugin has replaced the reading stage
                words = from_dictionary(tokenizer(sentence).entries(sentence["text"]))
            sentence["furigana"] = furigana_of(sentence["text"], words)

    return annotate


@hookimpl
def kakari_stages() -> list[Stage]:
    return [
        Stage(name="reading", requires=["tokens", "bunsetsu"], provides=_LAYERS, load=load),
        Stage(name="furigana", requires=["reading"], provides=["furigana"], load=load_furigana),
    ]
