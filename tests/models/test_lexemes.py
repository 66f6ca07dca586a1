import gc
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from kakari import Analyzer
from kakari.models.grammar.columns import Column
from kakari.models.grammar.lexemes import CAPACITY, Lexeme, lexeme_for, lexemes_of
from kakari.models.morphology.tokenizer import shared_tokenizer

TEXTS = ["猫が魚を食べた。", "ｶﾞｲﾄﾞは3冊のNASAの本について話した。", "犬と猫を飼っている先生が勉強する。"]


def noun(spelling):
    return lexeme_for(str(spelling), str(spelling), "名詞-普通名詞-一般")


def values_of(lexemes):
    return np.array([int(lexeme.surface) for lexeme in lexemes])


def test_a_word_is_one_lexeme_wherever_it_stands():
    words, _ = shared_tokenizer().analyse("猫が猫を見る")
    assert words.lexemes[0] is words.lexemes[2]
    assert len({lexeme.number for lexeme in words.lexemes}) == 4


def test_plain_tokens_have_the_facts_of_the_tokenizers_own():
    words, _ = shared_tokenizer().analyse(TEXTS[1])
    for own, plain in zip(words.lexemes, lexemes_of(list(words)), strict=True):
        for name in "surface", "lemma", "pos", "conjugation_type", "conjugation_form", "classes":
            assert getattr(own, name) == getattr(plain, name)


def test_a_column_works_each_lexeme_out_once():
    asked = []
    column = Column(lambda lexemes: asked.extend(lexemes) or values_of(lexemes), int)
    one, two = Lexeme("1", "1", "名詞"), Lexeme("2", "2", "名詞")
    assert column([one, one]).tolist() == [1, 1]
    assert column([two, one, two]).tolist() == [2, 1, 2]
    assert asked == [one, two]


@given(st.lists(st.lists(st.integers(0, 30))))
def test_a_column_is_right_however_its_slots_are_fought_over(batches):
    column = Column(values_of, int, capacity=4)
    for batch in batches:
        assert column(list(map(noun, batch))).tolist() == batch


def test_threads_can_share_a_column():
    column = Column(values_of, int, capacity=8)

    def is_always_right(seed):
        batches = np.random.default_rng(seed).integers(0, 40, (300, 12)).tolist()
        return all(column(list(map(noun, batch))).tolist() == batch for batch in batches)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert all(pool.map(is_always_right, range(4)))
    finally:
        sys.setswitchinterval(interval)


def test_the_table_is_bounded_and_forgetting_changes_no_result(analyzer):
    before = analyzer.analyze("".join(TEXTS))
    for number in range(2 * CAPACITY):
        noun(f"filler {number}")
    kept = [one for one in gc.get_objects() if type(one) is Lexeme and one.surface.startswith("filler ")]
    assert len(kept) == CAPACITY
    assert analyzer.analyze("".join(TEXTS)) == before


def test_analyzers_with_other_dictionaries_share_the_table(analyzer, tmp_path):
    (tmp_path / "words.csv").write_text("猫,ニャンコ\n", encoding="utf-8")
    with Analyzer(user_dictionary=tmp_path / "words.csv") as other, ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda one: one.analyze("猫", stages=["reading"])[0]["reading"], [analyzer, other] * 10)
        assert list(found) == ["ネコ", "ニャンコ"] * 10
