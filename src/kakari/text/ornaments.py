"""Emoji, faces, ♪ and laughter, which chat writes in place of a full stop.

Splitting comes before any dictionary, so the kana on either side must tell 楽しかった😊また from 買った🍎を.
"""

import re

PICTOGRAPHS = "\U0001f300-\U0001faff\ufe0f\u200d"
SYMBOLS = "\u2600-\u27bf\u2b50\u203c\u2049"
_FACE_PARTS = "\\^＾´`｀ω∀▽∇_＿;；>＞<＜・･°゜ﾟдДε≧≦◕˘ᴗ‿๑*＊"
_FACE = rf"""
    (?: [\\＼ヽ٩Σ] | [mｍoｏ](?=[(（]) )?
    [(（] (?= [^()（）]{{0,12}} [{_FACE_PARTS}] )
    (?: (?![0-9A-Za-z０-９Ａ-Ｚａ-ｚ]{{2}}) [^()（）ぁ-んァ-ヶ一-鿿0-9０-９] | [ノロエ人艸] ){{2,14}} [)）]
    (?: [/／ﾉ۶ゞ]+ | [mｍoｏvｖbノ](?![A-Za-zァ-ヶー]) )?
    | [\^＾] [_＿oｏ.-]? [\^＾] [;；]?
"""
_LAUGHTER = r"""
    [(（] (?: [苦爆]?笑 | [泣涙汗照怒爆] ) [)）]
    | 笑++ (?! [いうえおわっみむんま顔声止点話納気福] )  # not 笑う or 笑顔
    | (?<![A-Za-zＡ-Ｚａ-ｚ]) [wｗ]++ (?! [0-9A-Za-z０-９Ａ-Ｚａ-ｚ./] )
"""
ORNAMENT = rf"(?: [{PICTOGRAPHS}{SYMBOLS}] | {_FACE} | {_LAUGHTER} )"
FACE_OR_LAUGHTER = rf"(?: {_FACE} | {_LAUGHTER} )"

_LONGEST_ENDING = 12
_DRAWN_OUT = "[ーっ〜～ぁぃぅぇぉ…]*"
_FINAL_FORM = re.compile(
    rf"""
    (?: [でま]す | ません | [でま]し[たょ]う? | ください | 下さい | なさい | [よろそこも]う
      | [ぁ-ん一-鿿][だねよ] | [だたるいすうか][なわぞぜ] | [すたるいうのん]か | [たるいな]の
      | かも | かしら | じゃん | っけ | もん | ごめん
      | ありがとう? | おめでとう? | こんにち[はわ] | こんばん[はわ] | おやすみ | よろしく | ただいま | おかえり
      | 最高 | 了解 | 感謝 | 残念 | 好き | 楽しみ | 幸せ | 大丈夫 | 疲れ(?:様|さま)?
    ) {_DRAWN_OUT} \Z
    """,
    re.VERBOSE,
)
# These end a sentence, but also stand before a noun, which an emoji may be.
_PLAIN_FORM = re.compile(rf"(?: [ぁ-ん一-鿿][たいる] | [一-鿿][うくぐすつぬぶむ] ) {_DRAWN_OUT} \Z", re.VERBOSE)
_ADVERB = re.compile(r"(?:また|(?<![ぁ-ん一-鿿])(?:もう|ただ)|まだ|あなた|[くぐ]らい|[早全多近遠]く)\Z")
_THING = re.compile("[\U0001f32d-\U0001f37f\U0001f3e0-\U0001f43f\U0001f680-\U0001f6c5\U0001f950-\U0001f9ae]")
_NOUN_START = re.compile("[ァ-ヶ0-9０-９]")
_LOOKS_LIKE_A_PARTICLE = """
    で(?:も|は|き) | も(?:う|っと|し|ちろん|の|とも) | は(?:い|じめ|や[くい]|っきり) | が(?:んば|っかり) | のんびり
    | や(?:っ|はり|ば|る|り|め|さし|す) | だ(?:から|けど|って|いぶ|れ)
    | と(?:ても|っても|りあえず|ころで|にかく|くに|もかく|いうこと|いうわけ)
"""
_PARTICLE = "[をがはのにでともへやだ] | から | まで | って | など | なんて | みたい | けれ?ど | かも | よね"
_GOES_ON = re.compile(rf"\s* (?! {_LOOKS_LIKE_A_PARTICLE} ) (?: {_PARTICLE} | [、，,。｡．.！？!?] )", re.VERBOSE)


def is_complete(text: str, end: int) -> bool:
    """Whether the words before `end` could finish a sentence."""
    start = max(0, end - _LONGEST_ENDING)
    if _ADVERB.search(text, start, end):
        return False
    return bool(_FINAL_FORM.search(text, start, end) or _PLAIN_FORM.search(text, start, end))


def ends_sentence(line: str, start: int, end: int) -> bool:
    """Whether the ornaments in this span follow a complete sentence, and nothing takes it or them up."""
    if not is_complete(line, start) or _GOES_ON.match(line, end):
        return False
    is_part_of_noun = _THING.match(line, start) and _NOUN_START.match(line, end)  # 甘い🍰ケーキ
    return not is_part_of_noun or bool(_FINAL_FORM.search(line, max(0, start - _LONGEST_ENDING), start))
