"""The formats that speech synthesisers read, one line for each sentence."""

from kakari.protocol import AccentPhrase, Sentence
from kakari.text.kana import VOWEL, moras

# VOICEVOX's parser knows only these among the moras of two letters.
_DIGRAPHS = frozenset(
    [consonant + glide for consonant in "キギシジチニヒビピミリ" for glide in "ャュョェ"]
    + [consonant + glide for consonant in "ツフヴ" for glide in "ァィェォ"]
    + "イェ ウィ ウェ ウォ クヮ グヮ スィ ズィ ティ テャ テュ テョ ディ デャ デュ デョ トゥ ドゥ ヴャ ヴュ ヴョ".split()
)
_ENLARGE = str.maketrans("ァィゥェォャュョヮ", "アイウエオヤユヨワ")


def as_kana(sentence: Sentence) -> str:
    return f"{sentence.get('reading', '')}\n"


def as_prosody(sentence: Sentence) -> str:
    body = _join(sentence, list(map(_with_pitch, sentence.get("accent_phrases", []))), "#", "_", "?")
    return f"^{body}$\n" if body else "\n"


def as_voicevox(sentence: Sentence) -> str:
    return _join(sentence, list(map(_with_apostrophe, sentence.get("accent_phrases", []))), "/", "、", "？") + "\n"


def _join(sentence: Sentence, spelt: list[str], boundary: str, pause: str, question: str) -> str:
    phrases, text = sentence.get("accent_phrases", []), sentence["text"]
    parts = []
    for index, (phrase, spelling) in enumerate(zip(phrases, spelt, strict=True)):
        is_last = index == len(phrases) - 1
        gap = text[phrase["end"] : None if is_last else phrases[index + 1]["start"]]
        parts += [
            spelling,
            question * ("？" in gap or "?" in gap),
            "" if is_last else pause if phrase["pause"] else boundary,
        ]
    return "".join(parts)


def _with_pitch(phrase: AccentPhrase) -> str:
    marked, nucleus = moras(phrase["reading"]), phrase["nucleus"]
    if 0 < nucleus < len(marked):
        marked[nucleus - 1] += "]"
    if nucleus != 1 and len(marked) > 1:
        marked[0] += "["
    return "".join(marked)


def _with_apostrophe(phrase: AccentPhrase) -> str:
    marked: list[str] = []
    for mora in moras(phrase["reading"]):
        if mora[0] == "ー":
            before = marked[-1][-1] if marked else "ア"
            mora = VOWEL.get(before, before) + mora[1:]
        marked.append(mora if mora in _DIGRAPHS else mora.translate(_ENLARGE))
    marked[phrase["nucleus"] - 1] += "'"  # a flat phrase, 0, marks its last mora
    return "".join(marked)
