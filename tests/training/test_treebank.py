import json
import tarfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import FIXTURES, run

from kakari import KakariError
from kakari.models.grammar.conjuncts import conjunct_pairs
from kakari.training.datasets.implied import hidden_cases
from kakari.training.datasets.knp import parse_knp, read_treebanks
from kakari.training.evaluation.treebank import score_treebank

TREEBANK = FIXTURES / "treebank.knp"
LINES = TREEBANK.read_text().splitlines()


def test_files_folders_and_archives_read_alike(tmp_path):
    (tmp_path / "a.knp").write_bytes("\r\n".join(LINES).encode("euc-jp"))
    with tarfile.open(tmp_path / "bank.tar.xz", "w:xz") as archive:
        archive.add(TREEBANK, "bank/a.knp")
    golds = list(read_treebanks([TREEBANK]))
    assert list(read_treebanks([tmp_path])) == list(read_treebanks([tmp_path / "bank.tar.xz"])) == golds
    assert golds[0].text == "象は鼻が長い。"
    assert list(hidden_cases(golds[0])) == [("topic", 2, 0, {"ガ2"})]


@pytest.mark.parametrize(
    ("lines", "words"),
    [(["ただの文。"], "in:1: not KNP"), (["* -1D", "雨 あめ"], "in:2: a morpheme has"), (LINES[:4], "in:4: .*no EOS")],
)
def test_a_fault_is_reported_by_line(lines, words):
    with pytest.raises(KakariError, match=words):
        list(parse_knp(lines, "in"))


@given(st.lists(st.sampled_from([*LINES[:12], "* 9P", "* 0D", "+ -1I", "EOS"]) | st.text(max_size=5)))
def test_any_lines_are_sentences_or_a_clear_error(lines):
    try:
        golds = list(parse_knp([*lines, "EOS"], "in"))
    except KakariError as error:
        golds, message = [], error.message
        assert message.startswith("in:")
    assert all(gold.bunsetsu[-1].end == len(gold.text) for gold in golds)
    assert score_treebank(golds, [{"text": gold.text} for gold in golds]) == {}


def test_a_list_is_a_chain_of_pairs():
    relations = ["dependency", "coordination", "dependency", "coordination", "dependency", "dependency"]
    assert conjunct_pairs([1, 3, 3, 4, 5, -1], relations) == [(0, 1, 3), (2, 3, 4)]


def test_scores_count_arcs_by_their_offsets():
    gold = next(read_treebanks([TREEBANK]))
    bunsetsu = [
        {"start": 0, "end": 2, "head": 1},
        {"start": 2, "end": 4, "head": 2},
        {"start": 4, "end": 7, "head": -1},
    ]
    figures = score_treebank([gold], [{"text": gold.text, "bunsetsu": bunsetsu}])
    assert figures == {"attachment_on_shared_bunsetsu": 50, "bunsetsu_f1": 100, "dependency_f1": 50}


def test_the_baseline_is_scored_as_the_models_are():
    ours, trivial = (
        json.loads(run("evaluate", "--task", task, FIXTURES / "treebank.knp").out) for task in ("treebank", "baseline")
    )
    assert trivial["bunsetsu_f1"] == ours["bunsetsu_f1"]
    assert 0 < trivial["dependency_f1"] < ours["dependency_f1"]
