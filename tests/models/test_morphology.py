import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kakari.models.morphology.tokenizer import shared_tokenizer

tokenize = shared_tokenizer()


def column(text, key):
    return [token[key] for token in tokenize(text)]


def test_a_token_has_the_documented_fields():
    assert tokenize(" 走っ た")[0] == {
        "start": 1,
        "end": 3,
        "surface": "走っ",
        "lemma": "走る",
        "pos": "動詞-一般",
        "conjugation_type": "五段-ラ行",
        "conjugation_form": "連用形-促音便",
        "kana": "ハシッ",
    }


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("ｸﾞﾚｰﾌﾟｼﾞｭｰｽを飲む", "グレープジュースを飲む"),
        (unicodedata.normalize("NFD", "かばんにパンを入れた"), "かばんにパンを入れた"),
        ("葛\U000e0100飾区に住む", "葛飾区に住む"),
        ("⽇本の⼭", "日本の山"),
        ("コン\u200bピュータ", "コンピュータ"),
    ],
)
def test_other_spellings_of_the_same_characters_get_the_same_analysis(text, plain):
    assert column(text, "lemma") == column(plain, "lemma")
    assert "".join(column(text, "surface")) == text


def test_numbers_stay_whole_and_latin_keeps_its_width():
    assert column("NHKは1,234.5円(税込)", "lemma")[:5] == ["NHK", "は", "1,234.5", "円", "("]


@given(st.text() | st.text("雨がｶﾞ゛\u3099\u200d\ufe0f\ufeff\0\r\t 　…㈱3.,a😀"))
def test_tokens_cover_exactly_what_is_not_whitespace(text):
    tokens = tokenize(text)
    assert all(token["surface"] == text[token["start"] : token["end"]] != "" for token in tokens)
    assert "".join(token["surface"] for token in tokens) == "".join(text.split())
