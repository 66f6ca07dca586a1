import json

import numpy as np
import pytest
from scipy import sparse
from support import FIXTURES, json_lines, needs_torch, run

from kakari.daemon.settings import load_settings
from kakari.models.case.dictionary import load_dictionary
from kakari.models.validation.model import FORMAT
from kakari.models.validation.statistics import Statistics
from kakari.models.validation.triples import Triple
from kakari.training.datasets.labels import read_labels
from kakari.training.evaluation.curve import average_precision
from kakari.training.evaluation.tasks import evaluate_validation
from kakari.training.validation.adding import add_triples
from kakari.training.validation.labelling import label_and_retrain
from kakari.training.validation.plsi import fit_plsi

LABELS = "source\tparaphrase\tlabel\n本を読む。\t雑誌を読む。\tok\n水を飲む。\t机を飲む。\till_formed\n"


def test_plsi_finds_the_blocks_and_fills_their_gaps():
    counts = np.kron(np.eye(2), np.ones((3, 3))) * 5
    counts[0, 1] = 0
    slots, nouns, classes = fit_plsi(sparse.csr_array(counts), 2, np.random.default_rng(0))
    ratio = (slots / classes) @ nouns.T
    assert ratio[0, 1] > 1.5 > 0.05 > ratio[0, 4]


def test_average_precision_flags_ties_together():
    assert average_precision([(0.1, False), (0.2, False), (0.2, True), (0.9, True)]) == pytest.approx(
        (6 + 5 * 2 / 3) / 11
    )


def test_evaluate_finds_the_threshold_for_a_precision(tmp_path):
    (tmp_path / "labels.tsv").write_text(LABELS)
    figures = json.loads(run("evaluate", "--task", "validation", tmp_path / "labels.tsv", "--precision", 1).out)
    assert (figures["average_precision"], figures["for_wanted_precision"]["recall"]) == (100, 1)


def test_labelling_asks_the_oddest_first_saves_resumes_and_retrains(tmp_path):
    (tmp_path / "pool.txt").write_text("本を読む。\n雲を印刷する。\n水を飲む。\n")
    command = "label", "pool.txt", "--labels", "labels.tsv", "-o", "model"
    assert "3 triples" in run(*command, stdin="nq", cwd=tmp_path).err
    assert "2 triples" in run(*command, stdin="y", cwd=tmp_path).err
    rows = [line.split("\t") for line in (tmp_path / "labels.tsv").read_text().splitlines()]
    assert (rows[1][1:], rows[2][-1]) == (["雲を印刷する。", "雲", "を", "印刷する", "ill_formed"], "ok")
    (tmp_path / "config.toml").write_text("[stages.validation]\nmodel = 'model'")
    assert json_lines(run("validate", "--config", tmp_path / "config.toml", stdin="雲を印刷する。"))[0]["score"] <= 0.1


@needs_torch
def test_a_user_trains_everything_on_their_own_text(tmp_path):
    habits = {"読む": "本 雑誌 新聞", "飲む": "水 茶 酒", "運ぶ": "机 椅子 箱", "描く": "緑 海 山"}
    lines = [
        f"{who}が{noun}を{verb}。" for who in "父母兄姉" for verb, nouns in habits.items() for noun in nouns.split()
    ]
    (tmp_path / "raw.txt").write_text("\n".join(lines))
    (tmp_path / "labels.tsv").write_text(LABELS)
    data = "labels.tsv", "--raw", "raw.txt", "--treebank", FIXTURES / "treebank.knp", "--from-scratch", "--workers", 1
    assert run("train", "validation", *data, "-o", "model", cwd=tmp_path).returncode == 0
    (tmp_path / "config.toml").write_text("[stages.validation]\nmodel = 'model'")
    good, bad, unseen = json_lines(
        run("validate", "--config", tmp_path / "config.toml", stdin="酒を飲む\n新聞を飲む\n道を歩く")
    )
    assert (good["score"] > bad["score"], unseen["verdict"]) == (True, "unknown")


def test_a_users_text_adds_to_the_shipped_statistics():
    shipped, thesaurus = FORMAT.open().arrays, load_dictionary(None, None).thesaurus
    drinks, old = [Triple("飲む", "ヲ", noun) for noun in ("モゲラッタ", "水")], Triple("読む", "ヲ", "本")
    new_verb = [Triple("モゲる", "ヲ", noun) for noun in ("酒", "茶", "ワイン")]
    before = Statistics(shipped, thesaurus)
    after = Statistics(add_triples(shipped, dict.fromkeys(drinks + new_verb, 50), thesaurus, seed=0), thesaurus)
    for was, now in zip(before.measure([old]), after.measure([old]), strict=True):
        assert now == pytest.approx(was, abs=0.02)
    assert np.expm1(after.log_count(drinks[1])) == pytest.approx(np.expm1(before.log_count(drinks[1])) + 50, rel=0.07)
    unseen = [("買う", "モゲラッタ"), ("注ぐ", "モゲラッタ"), ("モゲる", "机"), ("モゲる", "ビール")]
    measures = after.measure([Triple(verb, "ヲ", noun) for verb, noun in unseen])
    for scores in measures.mi, measures.plausibility:
        assert (scores[1::2] > scores[::2]).all()


def test_a_program_answers_the_questions(tmp_path):
    (pool := tmp_path / "pool.txt").write_text("本を読む。\n雲を印刷する。\n水を飲む。\n")
    answers = {"本": "ok", "雲": "ill_formed", "水": "skip"}
    label_and_retrain([pool], tmp_path / "labels.tsv", tmp_path / "model", lambda _, triple: answers[triple.noun])
    labels = read_labels([tmp_path / "labels.tsv"])
    assert {label.noun: label.is_ok for label in labels} == {"本": True, "雲": False}
    (config := tmp_path / "config.toml").write_text("[stages.validation]\nmodel = 'model'\nmethod = 'neg'")
    figures = evaluate_validation([tmp_path / "labels.tsv"], load_settings(config).pipeline(print))
    assert figures["average_precision"] == 100
