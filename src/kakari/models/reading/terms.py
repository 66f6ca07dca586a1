"""What is written in Latin letters and symbols, and is more than a word: addresses, faces, Wi-Fi, 3rd, PS5."""

import re
from collections.abc import Iterator

from kakari.models.morphology.pronunciations import Pronunciations
from kakari.models.reading.latin import listed, read_latin, spelt_out
from kakari.models.reading.numerals import digit_by_digit, number_words
from kakari.models.reading.units import is_counter_at
from kakari.models.reading.words import NUMBER, Spoken, made_up, silence
from kakari.text.ornaments import FACE_OR_LAUGHTER

URL_SETTINGS = ("full", "short", "skip")
MAY_HOLD_TERMS = re.compile(r"[A-Za-z^笑]|\((?![ぁ-ヶ0-9])").search

_HOST = r"[0-9A-Za-z][-0-9A-Za-z]{0,62} (?: \.[0-9A-Za-z][-0-9A-Za-z]{0,62} ){1,6}"
_PATH = r"(?: :\d+ )? (?: [/?\#] (?: [-0-9A-Za-z._~:/?\#@!$&*+;=%]* [0-9A-Za-z/=] )? )?"
_ENDINGS = """
    com net org jp io dev app info biz edu gov pdf txt csv tsv json jsonl xml yaml yml toml ini cfg conf log md html htm
    css js ts py rb java cpp rs sh bat exe dll zip tar gz doc docx xls xlsx ppt pptx jpg jpeg png gif svg webp mp3 mp4
    wav mov avi php sql
"""
_TERM = re.compile(
    rf"""
    (?= [^ぁ-ヶ一-鿿] | 笑 )  # only for speed
    (?: (?P<face> (?<![0-9A-Za-z]) (?: {FACE_OR_LAUGHTER} | orz\b | [T>;]_[T<;] ) )
      | (?<![0-9A-Za-z]) (?:
            (?P<url> (?P<scheme> (?:https?|ftp):// (?:www\.)? | www\. ) (?P<host> {_HOST} | localhost ) {_PATH} )
          | (?P<mail> [0-9A-Za-z][-0-9A-Za-z._+]{{0,63}} @ {_HOST} )
          | (?P<file> [-0-9A-Za-z_./]{{0,80}} \. (?i: {"|".join(_ENDINGS.split())} ) (?![0-9A-Za-z]) {_PATH} )
          | (?P<ordinal> \d{{1,3}} ) (?: st | nd | rd | th ) (?![A-Za-z])
          | (?P<initials> (?: [A-Za-z]\. ){{2,}} (?: [A-Za-z] (?![A-Za-z]) )? | [A-Z]\. (?= \ ?[A-Zァ-ヶ] ) )
          | (?P<term> \d{{0,3}} [A-Za-z][0-9A-Za-z]* (?: [-&./][0-9A-Za-z]+ ){{0,3}} (?: \+\+ | [\#.] )? )
    ) )
    """,
    re.VERBOSE | re.ASCII,
)
_NUMBERED = re.compile(r"([A-Za-z]{2,}(?=\d)|[A-Za-z]*[A-Z][a-z]+ )(1?\d|20)(?![0-9.,:/])")
_PIECE = re.compile(r"[A-Za-z]+|\d+|(?:%[0-9A-Fa-f]{2})+|.")
_SIGNS = dict(
    pair.split("→")
    for pair in """
    .→ドット @→アットマーク /→スラッシュ :→コロン -→ハイフン _→アンダーバー ?→クエスチョン =→イコール &→アンド
    #→シャープ ~→チルダ +→プラス
    """.split()
)
_CARDINALS = """
    ゼロ ワン ツー スリー フォー ファイブ シックス セブン エイト ナイン テン イレブン トゥエルブ サーティーン
    フォーティーン フィフティーン シックスティーン セブンティーン エイティーン ナインティーン トゥエンティー
    """.split()
_TENS = "トゥエンティ サーティ フォーティ フィフティ シックスティ セブンティ エイティ ナインティ".split()
_ORDINALS = {1: "ファースト", 2: "セカンド", 3: "サード", 5: "フィフス", 6: "シックス", 8: "エイス", 12: "トゥエルフス"}
_AFTER_LAUGHTER = re.compile(r"\Z|[^ぁ-ヶ一-鿿=]")


def terms(copy: str, lexicon: Pronunciations, urls: str) -> Iterator[list[Spoken]]:
    """The words of each term, in order. `copy` is the text in half-width letters."""
    position = 0
    while match := _TERM.search(copy, position):
        words = _words(match, lexicon, urls)
        if words:
            yield words
        position = words[-1].end if words else match.end()


def _words(match: re.Match[str], lexicon: Pronunciations, urls: str) -> list[Spoken]:
    start, end = match.span()
    if match["face"]:
        return [silence(start, end)] if _is_ornament(match) else []
    if match["url"] and urls == "skip":
        return [silence(start, end)]
    if match["url"] and urls == "short":
        first, stop = match.span("host")
        return [silence(start, first, ""), *_address(match["host"], first, lexicon), silence(stop, end, "")]
    if not match[0].isalpha() and (reading := listed(match[0], lexicon)):
        return [made_up(start, end, reading)]
    if match["ordinal"]:
        return [made_up(start, end, _ordinal(int(match["ordinal"])))]
    if match["initials"]:
        return [made_up(start, end, spelt_out(match[0]))]
    return _name(match, lexicon) if match["term"] else list(_address(match[0], start, lexicon))


def _is_ornament(match: re.Match[str]) -> bool:
    """笑 may be part of a word (爆笑), and one w a variable."""
    text, (start, end) = match.string, match.span()
    if match[0][0] == "笑":
        return (
            not "一" <= text[start - 1 : start] <= "鿿"
            and start > 0
            and not re.match("[ぁ-ゖ]?[をがにのはも]", text[end:])
        )
    return match[0] != "w" or (start > 0 and bool(_AFTER_LAUGHTER.match(text, end)))


def _name(match: re.Match[str], lexicon: Pronunciations) -> list[Spoken]:
    """The longest start of it that the lexicon has (Mr. of Mr.Children), or a name and its number in English: PS5."""
    start, copy = match.start(), match.string
    for cut in reversed(list(re.finditer(r"[-&./]", match[0]))):
        for term in match[0][: cut.end()], match[0][: cut.start()]:
            if not term.isalpha() and (reading := listed(term, lexicon)):
                return [made_up(start, start + len(term), reading)]
    numbered = _NUMBERED.match(copy, start)
    if numbered and not is_counter_at(copy, numbered.end()):
        name = made_up(start, start + len(numbered[1].rstrip()), read_latin(numbered[1], lexicon))
        return [name, made_up(*numbered.span(2), _CARDINALS[int(numbered[2])])]
    return []


def _address(address: str, offset: int, lexicon: Pronunciations) -> Iterator[Spoken]:
    """Piece by piece, with its signs. Escapes such as %E7 are left out."""
    for piece in _PIECE.finditer(address):
        start, end, text = offset + piece.start(), offset + piece.end(), piece[0]
        if text.isdigit():
            is_number = len(text) <= 2 or (len(text) == 4 and text.startswith(("19", "20")))
            yield made_up(start, end, "".join(number_words(text) if is_number else digit_by_digit(text)), NUMBER)
        elif text.isalpha():
            yield made_up(start, end, spelt_out(text) if _is_initials(text, lexicon) else read_latin(text, lexicon))
        else:
            yield made_up(start, end, _SIGNS[text]) if text in _SIGNS else silence(start, end, "")


def _is_initials(word: str, lexicon: Pronunciations) -> bool:
    """Such as co, ac and io."""
    return len(word) == 2 and not listed(word, lexicon)


def _ordinal(number: int) -> str:
    tens, units = divmod(number, 10)
    if number >= 100:
        return "ハンドレッドス" if number == 100 else f"{''.join(number_words(str(number)))}ス"
    if number >= 20:
        return _TENS[tens - 2] + (_ordinal(units) if units else "エス")
    return _ORDINALS.get(number, f"{_CARDINALS[number]}ス")
