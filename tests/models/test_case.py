import numpy as np
import pytest
from support import run, texts_of

from kakari.models.case.dictionary import load_dictionary
from kakari.models.case.frame import Frame, frame_similarities

THESAURUS = load_dictionary(None, None).thesaurus


def predicates(analyzer, text):
    [sentence] = analyzer.analyze(text, ["case"])
    phrases = texts_of(sentence, sentence["bunsetsu"])
    return {
        p["lemma"]: p | {"cases": {phrases[a["bunsetsu"]]: a["case"] for a in p["arguments"]}}
        for p in sentence["predicates"]
    }


@pytest.mark.parametrize(
    ("text", "lemma", "cases"),
    [
        ("本も読んだ。", "読む", {"本も": "ヲ"}),
        ("この車はエンジンがよい。", "よい", {"車は": "ガ2", "エンジンが": "ガ"}),
        ("象は鼻が長い。", "長い", {"象は": "ガ2", "鼻が": "ガ"}),
        ("魚を焼くけむり", "焼く", {"魚を": "ヲ", "けむり": "外の関係"}),
        ("書類は業者に渡した。", "渡す", {"書類は": "ヲ", "業者に": "ニ"}),
        ("ドイツ語も話せる先生", "話せる", {"ドイツ語も": "ヲ", "先生": "ガ"}),
        ("母が焼いたパン", "焼く", {"母が": "ガ", "パン": "ヲ"}),
        ("予算について部長と相談した。", "相談する", {"予算に": "ニツイテ", "部長と": "ト"}),
        ("彼は学生だ。", "学生", {"彼は": "ガ"}),
        ("最新の事例を示す。", "最新", {"事例を": "ガ"}),
        ("社長は広い邸宅を持ち、多くの使用人を雇っている。", "持つ", {"社長は": "ガ", "邸宅を": "ヲ"}),
        ("社長は広い邸宅を持ち、多くの使用人を雇っている。", "雇う", {"社長は": "ガ", "使用人を": "ヲ"}),
    ],
)
def test_cases(analyzer, text, lemma, cases):
    assert predicates(analyzer, text)[lemma]["cases"] == cases


@pytest.mark.parametrize(
    ("ending", "voice"),
    [("た", "active"), ("られた", "passive"), ("させた", "causative"), ("させられた", "causative_passive")],
)
def test_voice(analyzer, ending, voice):
    assert predicates(analyzer, f"野菜を食べ{ending}。")["食べる"]["voice"] == voice


def test_frames_tell_senses_apart_and_show_what_is_omitted(analyzer):
    loading, gaining = (predicates(analyzer, f"{noun}を積んだ。")["積む"] for noun in ("荷物", "経験"))
    assert None is not loading["frame"] != gaining["frame"] is not None
    assert gaining["omitted"] == ["ガ"]
    assert predicates(analyzer, "私が読んだ。")["読む"]["omitted"] == ["ヲ"]
    shown = run("lookup", "frames", "積む").out.split("積む")
    assert "経験" not in next(frame for frame in shown if frame.startswith(loading["frame"][2:] + "\n"))


def test_an_unknown_predicate_still_gets_its_cases(analyzer):
    [found] = predicates(analyzer, "彼はデータをリファクタリングした。").values()
    assert (found["frame"], found["cases"], found["omitted"]) == (None, {"彼は": "ガ", "データを": "ヲ"}, [])


def test_frame_similarity_is_the_appendixs():
    one, other = Frame("ヲ", {"ヲ": {"犬": 3}, "ニ": {"駅": 1}}), Frame("ヲ", {"ヲ": {"犬": 1, "猫": 1}})
    case_similarity = (3 + 1 + np.dot(*THESAURUS.matrix(["犬", "猫"]))) / 5
    assert frame_similarities([one, other], THESAURUS)[0, 1] == pytest.approx(case_similarity * 0.75**0.5, abs=1e-5)
