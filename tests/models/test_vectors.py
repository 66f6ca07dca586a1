import pytest

from kakari.models.vectors.model import load_vectors


def test_like_words_are_near_in_any_spelling():
    vectors = load_vectors()

    def similarity(one, other):
        return vectors.matrix[vectors.row(one)] @ vectors.matrix[vectors.row(other)]

    assert similarity("犬", "猫") > 0.6 > 0.2 > similarity("犬", "経済")
    for one, other in ("りんご", "林檎"), ("ＮＨＫ", "nhk"), ("郵送する", "郵送"):
        assert similarity(one, other) == pytest.approx(1)
    assert similarity("彁彁彁", "犬") == 0


def test_the_shipped_vectors_are_those_that_users_have_trained_with():
    assert load_vectors().fingerprint == "9b146339cd4e0064"
