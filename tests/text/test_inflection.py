import pytest

from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.text.inflection import inflect_like

EATING = "食べる 食べない 食べます 食べた 食べて 食べれば 食べよう 食べろ 食べられる 食べさせる 食べず".split()
PARADIGMS = {
    "五段-カ行": ["書く 書かない 書きます 書いた 書いて 書けば 書こう 書け 書かれる 書かせる 書かず",
                "行く 行かない 行きます 行った 行って 行けば 行こう 行け 行かれる 行かせる 行かず"],
    "五段-ガ行": ["泳ぐ 泳がない 泳ぎます 泳いだ 泳いで 泳げば 泳ごう 泳げ 泳がれる 泳がせる 泳がず"],
    "五段-サ行": ["話す 話さない 話します 話した 話して 話せば 話そう 話せ 話される 話させる 話さず"],
    "五段-タ行": ["待つ 待たない 待ちます 待った 待って 待てば 待とう 待て 待たれる 待たせる 待たず"],
    "五段-ナ行": ["死ぬ 死なない 死にます 死んだ 死んで 死ねば 死のう 死ね 死なれる 死なせる 死なず"],
    "五段-バ行": ["呼ぶ 呼ばない 呼びます 呼んだ 呼んで 呼べば 呼ぼう 呼べ 呼ばれる 呼ばせる 呼ばず"],
    "五段-マ行": ["読む 読まない 読みます 読んだ 読んで 読めば 読もう 読め 読まれる 読ませる 読まず"],
    "五段-ラ行": ["送る 送らない 送ります 送った 送って 送れば 送ろう 送れ 送られる 送らせる 送らず",
                "ある ない あります あった あって あれば あろう あれ あられる あらせる あらず",
                "なさる なさらない なさいます なさった なさって なされば なさろう なさい "
                "なさられる なさらせる なさらず"],
    "五段-ワア行": ["買う 買わない 買います 買った 買って 買えば 買おう 買え 買われる 買わせる 買わず",
                 "問う 問わない 問います 問うた 問うて 問えば 問おう 問え 問われる 問わせる 問わず"],
    "上一段-マ行": ["見る 見ない 見ます 見た 見て 見れば 見よう 見ろ 見られる 見させる 見ず"],
    "カ行変格": ["くる こない きます きた きて くれば こよう こい こられる こさせる こず"],
    "サ行変格": ["する しない します した して すれば しよう しろ される させる せず",
              "愛する 愛さない 愛します 愛した 愛して 愛すれば 愛そう 愛せ 愛される 愛させる 愛さず",
              "論ずる 論じない 論じます 論じた 論じて 論ずれば 論じよう 論じろ 論じられる 論じさせる 論じず"],
}  # fmt: skip


def swapped(text, lemma, kind, at=2):
    tokens = shared_tokenizer()(text)
    replacement = inflect_like(tokens, at, lemma, kind)
    return replacement and replacement.text + text[tokens[replacement.stop - 1]["end"] :]


@pytest.mark.parametrize(("kind", "forms"), [(kind, row.split()) for kind, rows in PARADIGMS.items() for row in rows])
def test_every_modern_verb_type(kind, forms):
    assert [swapped(f"パンを{form}。", forms[0], kind) for form in EATING] == [f"{form}。" for form in forms]


@pytest.mark.parametrize(
    ("text", "lemma", "kind", "expected"),
    [
        ("本を読んだら", "見る", "上一段-マ行", "見たら"),
        ("本を読まれた", "見る", "上一段-マ行", "見られた"),
        ("花が美しかった", "いい", "形容詞", "よかった"),
        ("花が美しくない", "赤い", "形容詞", "赤くない"),
        ("花が美しい町", "綺麗", "形状詞", "綺麗な町"),
        ("花が美しかった", "綺麗", "形状詞", "綺麗だった"),
        ("花が美しくて", "綺麗", "形状詞", "綺麗で"),
        ("花が綺麗な町", "美しい", "形容詞", "美しい町"),
        ("花が綺麗に咲く", "美しい", "形容詞", "美しく咲く"),
        ("花が綺麗ならば", "美しい", "形容詞", None),
    ],
)
def test_the_joint_is_mended(text, lemma, kind, expected):
    assert swapped(text, lemma, kind) == expected
