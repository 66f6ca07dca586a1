"""Aozora Bunko's notation for a reading: 漢字《かんじ》, or ｜宇宙《そら》 to say where the word starts."""

import re

KANJI_RUN = "[一-鿿㐀-䶿豈-﫿\U00020000-\U0003ffff々〆〇ヶ〓]"
_LETTERS = "[0-9A-Za-z０-９Ａ-Ｚａ-ｚ]"
RUBY = re.compile(
    rf"""
    (?: [｜|] (?P<marked> [^｜|《》]{{1,60}} )
      | (?P<word> (?<!{KANJI_RUN}) (?: (?<![0-9０-９]) [0-9０-９]{{1,9}}+ )? {KANJI_RUN}++
               | (?<!{_LETTERS}) {_LETTERS}++ ) )
    《 (?P<reading> (?(marked) [^《》]{{0,120}} | [ぁ-ゖァ-ヶ] [ぁ-ゖァ-ヶーゝゞヽヾ・ 　]{{0,120}} ) ) 》
    """,
    re.VERBOSE,
)


def word_span(ruby: re.Match[str]) -> tuple[int, int]:
    """Where the word of a `RUBY` stands. The rest of the match is notation."""
    return ruby.span("marked" if ruby["marked"] else "word")
