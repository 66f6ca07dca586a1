import pytest
from support import texts_of


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("ただの食わず嫌いだ。", "食わず嫌いだ。"),
        ("これは早い者勝ちだ。", "早い者勝ちだ。"),
        ("弟は負けず嫌いで困る。", "負けず嫌いで"),
        ("見て見ぬふりをした。", "見て見ぬふりを"),
        ("子供の頃の話だ。", "子供の"),  # in the dictionary, but two bunsetsu in the treebanks
    ],
)
def test_a_set_phrase_stays_in_one_bunsetsu(analyzer, text, phrase):
    [sentence] = analyzer.analyze(text, ["dependency"])
    assert phrase in texts_of(sentence, sentence["bunsetsu"])


@pytest.mark.parametrize(
    ("text", "lemma"),
    [
        ("この部屋さみーな。", "寒い"),
        ("足がいてーよ。", "痛い"),
        ("今日はねみー。", "眠い"),
        ("早く来てくれー。", "くれる"),
    ],
)
def test_a_casual_adjective_finds_its_lemma(analyzer, text, lemma):
    [sentence] = analyzer.analyze(text, ["morphology"])
    assert lemma in [token["lemma"] for token in sentence["tokens"]]
