import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from kakari.models.core.arrays import best_of_each, runs
from kakari.models.core.hashing import Templates, feature_keys, hashed
from kakari.models.core.linear import LinearModel
from kakari.models.core.lookup import HashSet, StringIndex


@given(st.lists(st.tuples(st.text(), st.text(), st.booleans(), st.integers(0, 999))))
def test_a_template_has_the_key_of_the_name_that_it_would_spell(rows):
    templates = ["{a}", "x {a}{b} {truth}", "{number} < {b} end", "plain"]
    a, b, truth, number = ([row[column] for row in rows] for column in range(4))
    columns = {"a": hashed(a), "b": hashed(b), "truth": np.array(truth, bool), "number": np.array(number, int)}
    for keys, row in zip(Templates(*templates).keys(len(rows), **columns).T, rows, strict=True):
        names = [template.format(**dict(zip(columns, row, strict=True))) for template in templates]
        assert sorted(keys) == sorted(feature_keys(names))


def test_keys_never_change_since_models_store_them():
    value = (ord("猫") * 0x9E3779B97F4A7C15 + ord("a")) * 0xD6E8FEB86659FD93
    assert feature_keys(["猫a"]).tolist() == [value % 2**64]


KEYS = st.integers(0, 2**64 - 2) | st.integers(0, 20)


@given(st.dictionaries(KEYS, st.integers(-9, 9)), st.lists(KEYS))
def test_a_linear_model_answers_like_a_dict(weights, others):
    model = LinearModel.from_keys(np.array(list(weights), np.uint64), np.array(list(weights.values())))
    asked = [*weights, *others, 2**64 - 1]
    assert model.weights_of(np.array(asked, np.uint64)).tolist() == [weights.get(key, 0) for key in asked]


NAMES = st.text("ab猫", max_size=3)


@given(st.dictionaries(NAMES, st.integers(-9, 9)), st.lists(st.lists(NAMES)), st.sampled_from([1, 200]))
def test_a_linear_model_scores_the_same_from_either_stored_form(weights, items, repeats):
    names = StringIndex.build(weights)
    named = {"features": names.array, "weights": np.array([weights[name] for name in names.strings()], np.float32)}
    converted = LinearModel.from_arrays(named)
    expected = [sum(weights.get(name, 0) for name in item) for item in items]
    for model in converted, LinearModel.from_arrays(converted.to_arrays("part_"), "part_"):
        assert model.scores(items * repeats) == expected * repeats


@given(st.sets(st.integers(0, 2**32 - 1)), st.integers(0, 2**32 - 1))
def test_a_hash_set_finds_its_members(members, other):
    members = sorted(members)
    found = HashSet(np.array(members, np.uint32))
    assert [found.find(member) for member in members] == list(range(len(members)))
    assert (found.find(other) >= 0) == (other in members)


def test_runs_and_their_best():
    items, lengths = runs(np.array([0, 2, 2, 5], np.uint32), np.array([2, -1, 1, 0]))
    assert (items.tolist(), lengths.tolist()) == ([2, 3, 4, 0, 1], [3, 0, 0, 2])
    assert best_of_each(np.array([1, 0, 1, 0]), np.array([3, 1, 3, 2])).tolist() == [3, 0]
