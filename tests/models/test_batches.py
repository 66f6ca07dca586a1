"""The stages work on whole batches, and no sentence may feel its neighbours."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

PIECES = [
    *"私は 本も 犬と 猫を 昨日 書類を 送った 読んだ 先生が 走り、 静かな 問題について 話している 方".split(),
    *"三本 2024年 嘯く 厳かだ 何 ヴァイオリン net ー ッ 彁 々 、 。 ？ 「 」".split(),
    " ",
]


def flattened(value):
    if isinstance(value, dict):
        value = list(value.items())
    return [leaf for item in value for leaf in flattened(item)] if isinstance(value, list | tuple) else [value]


@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=9).map("".join), min_size=2, max_size=5))
def test_a_sentence_gets_the_same_alone_and_in_a_batch(analyzer, texts):
    for text, together in zip(texts, analyzer.analyze("\n".join(texts) + "\n", split="line"), strict=True):
        [alone] = analyzer.analyze(text, split="line")
        assert "errors" not in alone
        assert flattened(together | {"line": 1}) == pytest.approx(flattened(alone), abs=0.002)
