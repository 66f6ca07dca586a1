import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import rounded


def arcs(analyzer, text):
    [sentence] = analyzer.analyze(text, ["ud"], "line")
    words = [*(token["surface"] for token in sentence["tokens"]), ""]
    return " ".join(f"{words[i]}/{w['upos']}/{w['deprel']}/{words[w['head']]}" for i, w in enumerate(sentence["ud"]))


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (
            "父が読んだ本を買う。",
            "父/NOUN/nsubj/読ん が/ADP/case/父 読ん/VERB/acl/本 だ/AUX/aux/読ん 本/NOUN/obj/買う を/ADP/case/本 "
            "買う/VERB/root/ 。/PUNCT/punct/買う",
        ),
        (
            "「環境問題」について話している",
            "「/PUNCT/punct/問題 環境/NOUN/compound/問題 問題/NOUN/obl/話し 」/PUNCT/punct/問題 に/ADP/case/問題 "
            "つい/VERB/fixed/に て/SCONJ/fixed/に 話し/VERB/root/ て/SCONJ/mark/話し いる/VERB/fixed/て",
        ),
        ("はい、行きます", "はい/INTJ/discourse/行き 、/PUNCT/punct/はい 行き/VERB/root/ ます/AUX/aux/行き"),
        ("行かない「", "行か/VERB/root/ ない/AUX/aux/行か 「/PUNCT/punct/行か"),
        ("雨", "雨/NOUN/root/"),
        ("", ""),
    ],
)
def test_ud_japaneses_conventions(analyzer, text, wanted):
    assert arcs(analyzer, text) == wanted


PIECES = "山田さんが 東京で 昨日 本を 読んだ 走り、 について ている 「 」 ( 。 3月 net を".split()


@settings(max_examples=30)
@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=9).map("".join), min_size=2, max_size=4))
def test_a_sentence_gets_the_same_alone_and_in_a_batch(analyzer, texts):
    for text, together in zip(
        texts, analyzer.analyze("\n".join(texts) + "\n", ["ud", "entities"], "line"), strict=True
    ):
        [alone] = analyzer.analyze(text, ["ud", "entities"], "line")
        assert (together["ud"], together["entities"]) == (alone["ud"], rounded(alone["entities"]))
