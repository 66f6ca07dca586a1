import json
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import FIXTURES, needs_torch, run, texts_of

from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.parser.decoding import best_tree, is_projective
from kakari.models.parser.loading import load_parser
from kakari.models.parser.outputs import CASES
from kakari.models.parser.scores import by_head
from kakari.models.vectors.model import load_vectors

TREEBANK = FIXTURES / "treebank.knp"


def crosses(heads):
    return any(a < b < heads[a] < heads[b] for a in range(len(heads)) for b in range(len(heads)))


def assert_one_tree(sentence):
    bunsetsu = sentence["bunsetsu"]
    assert bool(bunsetsu) == bool(sentence["tokens"])
    if bunsetsu:
        heads = [b["head"] for b in bunsetsu]
        assert "".join(texts_of(sentence, bunsetsu)) == sentence["text"]
        assert all(a["end"] == b["start"] > a["start"] for a, b in pairwise(bunsetsu))
        assert heads[-1] == -1
        assert all(index < head < len(heads) for index, head in enumerate(heads[:-1]))
        assert not crosses(heads)


@pytest.mark.parametrize(
    ("phrases", "heads"),
    [
        ("太郎は|赤い|本を|読んだ。", [3, 2, 3, -1]),
        ("やがて|あの|店を|訪ねた。", [3, 2, 3, -1]),
        ("春から|駅前広場の|工事を|始めた。", [3, 2, 3, -1]),
        ("ミロシュ・ザヴァルディク選手の|新記録だった。", [1, -1]),
        ("  赤い |傘を\t|買った ", [1, 2, -1]),
    ],
)
def test_the_shipped_parser(analyzer, phrases, heads):
    [sentence] = analyzer.analyze(phrases.replace("|", ""), ["dependency"])
    assert texts_of(sentence, sentence["bunsetsu"]) == phrases.split("|")
    assert [b["head"] for b in sentence["bunsetsu"]] == heads


@given(st.text() | st.lists(st.sampled_from([*"犬猫とやがをの、。 「」", "走る", "赤く", "見て"])).map("".join))
def test_any_text_gives_one_tree_through_all_the_stages(analyzer, text):
    for sentence in analyzer.analyze(text, split="line"):
        assert "errors" not in sentence
        assert_one_tree(sentence)


def test_the_longest_sentence_gives_one_tree(analyzer):
    [sentence] = analyzer.analyze("犬と猫、赤い鳥や" * 250)
    assert len(sentence["bunsetsu"]) > 500
    assert_one_tree(sentence)


@pytest.mark.parametrize("size", range(1, 8))
def test_decoding_agrees_with_brute_force(size):
    trees = [[*heads, -1] for heads in product(*(range(index + 1, size) for index in range(size - 1)))]
    assert all(is_projective(heads) != crosses(heads) for heads in trees)
    for scores in np.random.default_rng(size).normal(size=(10, size, size)):
        totals = {tuple(heads): scores[range(size - 1), heads[:-1]].sum() for heads in trees if not crosses(heads)}
        assert tuple(best_tree(scores)) == max(totals, key=totals.get)


def test_later_stages_get_probabilities_whatever_the_batch():
    parser, texts = load_parser(load_vectors()), ["本も読んだ。", "", "雨", "犬と猫が庭で遊んでいる。"]
    tokens = list(map(shared_tokenizer(), texts))
    reading, _, _, playing = (parse.scores for parse in parser.parse(texts, tokens))
    assert CASES[reading.case_logits(predicate=1, argument=0).argmax()] == "ヲ"
    arcs, coordinating = tables = np.array([by_head(table) for table in playing.by_slot()])
    assert arcs.sum(axis=1) == pytest.approx([1, 1, 1, 0])
    assert coordinating[0, 1] > 0.5 > coordinating[1:].max()
    alone = parser.parse(texts[3:], tokens[3:])[0].scores
    assert np.array([by_head(table) for table in alone.by_slot()]) == pytest.approx(tables, abs=1e-4)


def test_the_options_for_each_core_case_make_one_distribution():
    text = "兄はパンを焼いて食べた。"
    [(_, scores)] = load_parser(load_vectors()).parse([text], [shared_tokenizer()(text)])
    probabilities, offsets = scores.fillers(3)
    assert probabilities.sum(axis=1) == pytest.approx(1, abs=1e-4)
    assert offsets[:2, 0].tolist() == [-3, -2]  # ガ is 兄は, and ヲ is パンを


@pytest.mark.parametrize("size", [63, 64, 65, 66, 150])
def test_every_bunsetsu_of_a_long_sentence_can_reach_the_root(size):
    text = "本を" * (size - 1) + "読む。"
    [(bunsetsu, scores)] = load_parser(load_vectors()).parse([text], [shared_tokenizer()(text)])
    arcs, heads = by_head(scores.by_slot()[0]), [unit["head"] for unit in bunsetsu]
    assert arcs.shape == (size, size)
    assert np.triu(arcs, 1).sum(axis=1)[:-1] == pytest.approx(1, abs=1e-4)
    assert arcs[range(size - 1), heads[:-1]] == pytest.approx(scores.confidence(heads)[:-1])
    assert arcs[:-1, -1].all()


@needs_torch
def test_numpy_computes_what_torch_trained():
    from kakari.models.parser.features import lay_out
    from kakari.models.parser.network import Network
    from kakari.training.parser.torch_network import Shape, TorchNetwork

    vectors, tokens = load_vectors(), list(map(shared_tokenizer(), ["雨だ", "赤い本を読んだ。", "犬と猫"]))
    encoder, lengths = load_parser(vectors).encoder, np.array(list(map(len, tokens)))
    shape = Shape(embedding=8, token_state=6, token_layers=2, bunsetsu_state=4, bunsetsu_layers=2, arc_hidden=10)
    twin = TorchNetwork(shape, len(encoder.features), vectors.matrix, 0.3).eval()
    network, encoded = Network(twin.export(), vectors.matrix), encoder(tokens)
    layout = lay_out(encoded, lengths, np.isin(np.arange(11), [0, 2, 3, 5, 8, 10]))
    starts, arcs, referents = (tensor.detach().numpy() for tensor in twin(encoded, lengths, layout))
    states, numpy_starts = network.read_tokens(encoded, lengths)
    assert numpy_starts == pytest.approx(starts, abs=2e-3)
    logits = network.score_arcs(states, layout)
    assert logits.arcs == pytest.approx(arcs, abs=2e-3)
    assert logits.referents == pytest.approx(referents, abs=2e-3)

    restored = TorchNetwork(shape, len(encoder.features), vectors.matrix, 0.3).eval()
    restored.restore(twin.export())
    assert restored(encoded, lengths, layout)[1].detach().numpy() == pytest.approx(arcs, abs=2e-3)


@needs_torch
def test_a_user_trains_a_parser_and_distils_another_from_it(tmp_path):
    assert run("train", "parser", TREEBANK, "--epochs", 40, "-o", tmp_path / "teacher").returncode == 0
    (tmp_path / "raw.txt").write_text("犬が走る。赤い花と白い花が咲いた。\n雨\n")
    teaching = "--teacher", tmp_path / "teacher", "--raw", tmp_path / "raw.txt"
    assert run("train", "parser", TREEBANK, *teaching, "--epochs", 80, "-o", tmp_path / "student").returncode == 0
    (tmp_path / "config.toml").write_text("[stages.dependency]\nmodel = 'student'")
    done = run("evaluate", TREEBANK, "--stages", "dependency", "--config", tmp_path / "config.toml")
    assert json.loads(done.out)["dependency_f1"] > 90
    assert str(tmp_path) not in (tmp_path / "student/manifest.json").read_text()
