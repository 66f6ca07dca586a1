import json

import numpy as np
import pytest
from support import FIXTURES, needs_torch, run

import kakari
from kakari.models.core.lookup import StringIndex
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.particles.chunks import chunk, syntax_of
from kakari.models.particles.model import FORMAT, ParticleModel, encode
from kakari.models.vectors.model import load_vectors
from kakari.protocol.errors import InputError
from kakari.training.datasets.raw_text import Weight
from kakari.training.evaluation.particles import read_twins
from kakari.training.particles.text import read_text

HABITS = [f"{who}が{what}。" for who in "父母兄姉妹弟" for what in ("本を読む", "駅に着く", "庭で遊ぶ")]


@pytest.fixture
def raw(tmp_path):
    (tmp_path / "raw.txt").write_text("\n".join(HABITS))
    return tmp_path / "raw.txt"


def test_each_epoch_reads_the_next_share(raw):
    first, second, third = map(set, read_text([raw], [Weight("raw.*", 0.5)], epochs=3, seed=0).epochs)
    assert (len(first), first & second, third) == (9, set(), first)


@needs_torch
def test_the_twins_agree():
    from kakari.training.particles.torch_network import TorchNetwork

    stored, vectors = FORMAT.open(), load_vectors()
    arrays, features = stored.arrays, StringIndex(stored.arrays["features"])
    network = TorchNetwork(len(features), vectors.matrix)
    network.restore(arrays)
    sentences = [shared_tokenizer().analyse(text)[0].lexemes for text in ("兄が参考資料を駅で読んでいた。", "家へ")]
    words = [word for sentence in sentences for word in sentence]
    chunks = chunk(syntax_of(words), np.array(list(map(len, sentences))))
    logits = network(*encode(words, features, vectors), np.arange(len(words)), chunks)
    expected = ParticleModel(stored, vectors).predict(sentences)[2]
    assert logits.softmax(1).detach().numpy() == pytest.approx(expected, abs=1e-4)


@needs_torch
def test_a_model_from_scratch_learns_the_texts_habits(raw, tmp_path):
    from kakari.training.particles.train import train_particles

    train_particles([raw], tmp_path / "model", epochs=12, from_scratch=True)
    places, written, probabilities = ParticleModel(FORMAT.open(tmp_path / "model"), load_vectors()).predict(
        [shared_tokenizer().analyse(text)[0].lexemes for text in HABITS[:3]]
    )
    assert (len(places), probabilities.argmax(axis=1).tolist()) == (6, written.tolist())


@needs_torch
def test_a_users_text_adds_to_the_shipped_model(raw, tmp_path):
    raw.write_text("\n".join(text.replace("本", "モゲラッタ") for text in HABITS))
    assert run("train", "particles", raw, "-o", "model", cwd=tmp_path).returncode == 0
    assert "wモゲラッタ/名詞" in StringIndex(FORMAT.open(tmp_path / "model").arrays["features"])
    (tmp_path / "config.toml").write_text("[stages.validation]\nparticles = 'model'")
    with kakari.Analyzer(config=tmp_path / "config.toml") as analyzer:
        assert analyzer.validate("母に手紙に書いた。")["verdict"] == "ill_formed"


@needs_torch
def test_text_without_particles_is_refused(raw, tmp_path):
    from kakari.training.particles.train import train_particles

    raw.write_text("はい。\nhello\nこんにちは。\n")
    with pytest.raises(InputError, match="too little text"):
        train_particles([raw], tmp_path / "model")


def test_a_treebanks_twins_differ_in_one_particle():
    twins = list(read_twins([FIXTURES / "treebank.knp"]))
    differences = [[{a, b} for a, b in zip(*twin, strict=True) if a != b] for twin in twins]
    assert twins
    assert all(len(found) == 1 and found[0] <= set("がをにで") for found in differences)


def test_evaluate_counts_what_is_caught_and_corrected(tmp_path):
    (tmp_path / "twins.tsv").write_text("good\tbad\n駅に着いた。\t駅を着いた。\n駅に行く。\t駅へ行く。\n")
    figures = json.loads(run("evaluate", "--task", "particles", tmp_path / "twins.tsv").out)
    assert figures.items() >= {"pairs": 2, "caught": 50, "corrected": 50, "false_alarms": 0}.items()
