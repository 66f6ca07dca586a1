import json

import pytest
from support import FIXTURES, needs_torch

import kakari
from kakari.clients.cli.main import kakari as command
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.protocol.errors import InputError
from kakari.training.datasets.conllu import GoldTree, GoldWord, read_conllu
from kakari.training.datasets.knp import read_treebanks
from kakari.training.evaluation.annotations import score_entities, score_ud
from kakari.training.ud.projection import project

TREES, NAMES = FIXTURES / "ud.conllu", FIXTURES / "entities.knp"


def call(*arguments):
    """In this process, which saves importing torch again."""
    command.main(list(map(str, arguments)), standalone_mode=False)


def evaluated(capsys, stage, gold, model=None):
    settings = []
    if model:
        model.with_suffix(".toml").write_text(f"[stages.{stage}]\nmodel = '{model}'")
        settings = ["--config", model.with_suffix(".toml")]
    call("evaluate", "--task", stage, gold, *settings)
    return json.loads(capsys.readouterr().out)


@needs_torch
def test_a_users_treebank_changes_a_convention_and_the_rest_stays(tmp_path, capsys):
    """In the fixture いる is an auxiliary of the verb, where GSD has it `fixed` to て."""
    call("train", "ud", TREES, "--epochs", 70, "-o", tmp_path / "m")
    assert evaluated(capsys, "ud", TREES)["las"] < evaluated(capsys, "ud", TREES, tmp_path / "m")["las"]
    [sentence] = kakari.Analyzer(tmp_path / "m.toml").analyze("この猫が寝ている", ["ud"])
    assert [word["deprel"] for word in sentence["ud"]] == ["det", "nsubj", "case", "root", "mark", "aux"]


@needs_torch
def test_a_users_entities_add_to_the_shipped_and_can_be_distilled(tmp_path, capsys):
    call("train", "entities", NAMES, "--epochs", 30, "-o", tmp_path / "teacher")
    assert evaluated(capsys, "entities", NAMES)["entity_f1"] < 100
    assert evaluated(capsys, "entities", NAMES, tmp_path / "teacher")["entity_f1"] == 100

    (tmp_path / "raw.txt").write_text(raw := "山田太郎さんがフランスへ行く。")
    (tmp_path / "names.txt").write_text("山田 [やまだ] /(s)/\n")
    teaching = "--teacher", tmp_path / "teacher", "--raw", tmp_path / "raw.txt", "--raw-passes", 80
    fresh = "--from-scratch", "--names", tmp_path / "names.txt", "--epochs", 80
    call("train", "entities", NAMES, *teaching, *fresh, "-o", tmp_path / "student")
    assert evaluated(capsys, "entities", NAMES, tmp_path / "student")["entity_f1"] == 100
    for model in "teacher", "student":  # the treebank has neither type
        [sentence] = kakari.Analyzer(tmp_path / f"{model}.toml").analyze(raw, ["entities"])
        assert [entity["type"] for entity in sentence["entities"]] == ["person", "location"], model


@needs_torch
def test_a_treebank_without_entities_is_refused(tmp_path):
    with pytest.raises(InputError, match="<NE:PERSON"):
        call("train", "entities", FIXTURES / "treebank.knp", "-o", tmp_path)


def test_a_tree_is_carried_over_to_tokens_that_are_cut_differently():
    words = [
        (0, 3, "PROPN", 3, "obl"),
        (3, 7, "ADP", 0, "case"),
        (7, 8, "NOUN", 3, "compound"),
        (8, 9, "NOUN", -1, "root"),
    ]
    gold = GoldTree("東京駅について会議", [GoldWord(*word) for word in words])
    assert [word[1:3] for word in project(gold, shared_tokenizer()(gold.text))] == [
        *[(1, "compound"), (5, "obl")],
        *[(1, "case"), (2, "fixed"), (2, "fixed")],
        (-1, "root"),
    ]


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("\t5\tnsubj", "\t9\tnsubj", ":3: the head is 0 or another word's number, not '9'"),
        ("\t5\tnsubj", "\t_\tnsubj", ":3: the head"),
        ("犬\tNOUN", "犬\t名詞", ":3: '名詞' is not a universal part of speech"),
        ("犬\t犬", "犬 犬", ":3: CoNLL-U has 10 columns between tabs, not 9"),
        ("\n\n# sent_id = 2", "\n# sent_id = 2", ":13: expected word 9, not '1'"),
    ],
)
def test_a_fault_in_conllu_is_named_with_its_line(tmp_path, old, new, complaint):
    (tmp_path / "bad.conllu").write_text(TREES.read_text().replace(old, new))
    with pytest.raises(InputError, match=complaint):
        list(read_conllu([tmp_path / "bad.conllu"]))


def test_ud_is_scored_by_characters_and_without_subtypes():
    gold = list(read_conllu([TREES]))[1]
    assert gold.text == "東京駅を 見ている。"
    words = ["PROPN 1 compound", "NOUN 3 obj", "ADP 1 case", "VERB -1 root", "SCONJ 3 mark:x", "AUX 3 cop", "X 3 punct"]
    found = [{"upos": upos, "head": int(head), "deprel": deprel} for upos, head, deprel in map(str.split, words)]
    figures = score_ud([gold], [{"tokens": shared_tokenizer()(gold.text), "ud": found}])
    right = {"words": 5, "upos": 4, "uas": 4, "las": 3}  # of the treebank's 6 words and our 7
    assert figures == {name: round(200 * count / 13, 1) for name, count in right.items()}


def test_entities_need_span_and_type_and_optional_ones_do_not_count():
    found = [[(0, 4, "person"), (5, 9, "date")], [(0, 1, "organization"), (4, 6, "location")]]
    sentences = [{"entities": [{"start": a, "end": b, "type": kind} for a, b, kind in own]} for own in found]
    figures = score_entities(read_treebanks([NAMES]), sentences)
    assert [figures[name] for name in ("entity_f1", "date_f1", "organization_f1")] == [33.3, 100, 0]
    assert "location_f1" not in figures
