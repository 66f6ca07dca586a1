"""When some tokens are a name. Nearly any two kanji are somebody's, so the text must give a reason."""

from collections.abc import Sequence

from kakari.models.grammar.lexemes import Lexeme
from kakari.models.morphology.pronunciations import Entry, Kind
from kakari.models.morphology.unidic import homographs_of
from kakari.models.reading.words import Spoken, joins, new_word
from kakari.text.kana import moras

_TITLES = frozenset(
    """
    さん 氏 君 くん ちゃん 様 さま 殿 先生 先輩 選手 監督 教授 博士 議員 首相 大臣 知事 市長 社長 会長 部長 課長 係長
    主任 容疑 被告 夫妻 夫人 投手 記者
    """.split()
)
_ENDS_NO_NAME = frozenset("中後前内上下間側的")  # in ENAMDICT it may: 長野中 is a village
_SURNAME, _GIVEN_NAME = "名詞-固有名詞-人名-姓", "名詞-固有名詞-人名-名"
_SURNAMES = (Kind.COMMON_SURNAME, Kind.SURNAME)
_SHORTEST_SURE_NAME = 3  # characters


def name_among(
    before: Lexeme, lexemes: Sequence[Lexeme], after: Lexeme, entries: Sequence[Entry], is_word: bool
) -> Entry | None:
    """The entry to read these tokens by, if they are a name here. `is_word` says that EDICT lists them too."""
    by_kind = {entry.kind: entry for entry in entries}
    return next((by_kind[kind] for kind in _kinds(before, lexemes, after, is_word) if kind in by_kind), None)


def _kinds(before: Lexeme, lexemes: Sequence[Lexeme], after: Lexeme, is_word: bool) -> Sequence[Kind]:
    """The kinds of name that they may be, likeliest first."""
    first, last = lexemes[0], lexemes[-1]
    is_titled = after.surface in _TITLES
    if len(lexemes) == 1 and first.kana:
        is_surname = first.pos == _SURNAME or after.pos == _GIVEN_NAME or (is_titled and not joins(before))
        is_known = first.pos == _GIVEN_NAME or (first.pos == _SURNAME and len(first.surface) == 1)  # 金 may be Kim
        return [Kind.COMMON_SURNAME] if is_surname and not is_known else []
    if before.classes.is_number or last.surface in _TITLES:
        return []
    has_name = any("固有名詞" in lexeme.pos or not lexeme.kana for lexeme in lexemes)
    is_whole = not joins(before) and not (joins(after) and len(after.surface) == 1 and not is_titled)
    are_pieces = all(len(lexeme.surface) == 1 for lexeme in lexemes)
    if is_word:
        return [Kind.COMMON_SURNAME] if is_titled else []
    if before.pos == _SURNAME and (has_name or are_pieces):
        return [Kind.GIVEN_NAME]
    if (is_titled or after.pos == _GIVEN_NAME) and (has_name or are_pieces):
        return [*_SURNAMES, Kind.GIVEN_NAME, Kind.PROPER_NOUN]
    if "人名" in last.pos:
        return [Kind.GIVEN_NAME, *_SURNAMES, Kind.PROPER_NOUN]
    if last.surface in _ENDS_NO_NAME or (first.classes.is_number and not has_name):
        return []
    is_long = sum(len(lexeme.surface) for lexeme in lexemes) >= _SHORTEST_SURE_NAME
    if has_name and (is_long or is_whole):
        return [Kind.COMMON_SURNAME, Kind.PROPER_NOUN, Kind.SURNAME, Kind.GIVEN_NAME]
    return [Kind.COMMON_SURNAME, *[Kind.PROPER_NOUN] * is_long] if is_whole else []


def is_named(words: Sequence[Spoken], index: int) -> bool:
    """Whether MeCab takes the word for a person's name, and a surname before it or a title after it agrees."""
    if "人名" not in words[index].lexeme.pos:
        return False
    follows_surname = index > 0 and words[index - 1].lexeme.pos == _SURNAME and len(words[index - 1].lexeme.surface) > 1
    return follows_surname or any(word.lexeme.surface in _TITLES for word in words[index + 1 : index + 2])


def as_name(lexemes: Sequence[Lexeme], name: Entry) -> Lexeme:
    """A surname or a given name as one word: UniDic's, for its accent, if UniDic has that reading too."""
    spelling = "".join(lexeme.surface for lexeme in lexemes)
    pos = _GIVEN_NAME if name.kind == Kind.GIVEN_NAME else _SURNAME
    for known in [*lexemes, *homographs_of(spelling)]:
        if (known.surface, known.kana) == (spelling, name.kana) and "固有名詞" in known.pos:
            return known
    word = new_word(spelling, name.kana, lexemes[-1])
    accent = "1" if len(moras(word.pronunciation)) <= 3 else word.accent
    return word.revised(pos=pos, origin="固", accent=accent, combination="")
