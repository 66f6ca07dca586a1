import pytest
from support import run

import kakari
from kakari import KakariError
from kakari.models.synonyms.model import MIN_SCORE


def analyzer_with(folder, settings):
    (folder / "config.toml").write_text(f"[stages.synonyms]\n{settings}")
    return kakari.Analyzer(folder / "config.toml")


@pytest.fixture(scope="module")
def unfiltered(tmp_path_factory):
    return analyzer_with(tmp_path_factory.mktemp("config"), "min_score = 0")


def offered(analyzer, text):
    [sentence] = analyzer.analyze(text, ["synonyms"])
    return {word["lemma"]: {c["lemma"]: c["score"] for c in word["candidates"]} for word in sentence["synonyms"]}


@pytest.mark.parametrize(
    ("text", "word", "right", "wrong"),
    [
        ("書類を送る。", "送る", {"送付する", "郵送する", "発送する", "送信する"}, "過ごす"),
        ("静かな生活を送る。", "送る", {"過ごす", "営む", "暮らす"}, "送付する"),
        ("会議を開いた。", "開く", {"開催する", "催す", "行う"}, "開ける"),
        ("友人を家に呼んだ。", "呼ぶ", {"招く", "招待する", "呼び出す"}, "称する"),
    ],
)
def test_the_sense_decides(analyzer, unfiltered, text, word, right, wrong):
    assert next(iter(offered(unfiltered, text)[word])) in right
    assert wrong not in offered(analyzer, text).get(word, {})


def test_min_score_drops_the_unlikely_and_changes_nothing_else(analyzer, unfiltered):
    text = "猫の好きな友人が、高い値段で車を購入して窓から海を眺めた。"
    everything, likely = offered(unfiltered, text), offered(analyzer, text)
    passing = {
        word: {c: score for c, score in found.items() if score >= MIN_SCORE} for word, found in everything.items()
    }
    assert likely == {word: found for word, found in passing.items() if found}
    assert "購入する" in likely
    assert "猫" in everything.keys() - likely.keys()
    assert all(0 < score < 1 for found in everything.values() for score in found.values())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("千円の商品が50％引きで、3時間かかる。", {"円", "％", "時間"}),
        ("京都大学の田中先生だ。", {"大学", "先生"}),
        ("早起きをすることがない。", {"する", "こと", "ない"}),
        ("社会保障費と自動車の話だ。", {"社会", "保障", "自動"}),
        ("その態度に腹が立った。", {"腹", "立つ"}),
    ],
)
def test_units_names_light_words_and_pieces_have_none(unfiltered, text, words):
    assert not words & offered(unfiltered, text).keys()


@pytest.mark.parametrize(
    ("text", "word", "others"),
    [
        ("値段が上がる。", "上がる", {"下がる", "上げる", "下げる", "あがる"}),
        ("客が増えた。", "増える", {"減る", "減少する", "増やす", "ふえる"}),
        ("値段が高い。", "高い", {"安い", "低い"}),
        ("積極的に動く。", "積極的", {"消極的"}),
        ("風邪が治った。", "風邪", {"おたふく風邪", "かぜ"}),
        ("子供が遊ぶ。", "子供", {"子ども", "こども"}),
    ],
)
def test_no_opposite_narrower_word_or_respelling(unfiltered, text, word, others):
    assert not others & offered(unfiltered, text)[word].keys()


def test_a_verbal_noun_with_suru_is_one_word(analyzer):
    [sentence] = analyzer.analyze("本を購入した。", ["synonyms"])
    word = sentence["synonyms"][-1]
    assert (word["start"], word["end"], word["candidates"][0]["lemma"]) == (2, 5, "買う")


@pytest.mark.parametrize("delimiter", ["\t", ","])
def test_a_users_list_comes_first_in_both_directions(tmp_path, delimiter):
    rows = [
        "単語 同義語",
        "首相 総理",
        "障害 インシデント",
        "車 自動車",
        "サーバー サーバ",
        "送付 投函",
        "東京 首都",
        "買う 調達",
    ]
    (tmp_path / "ours.txt").write_text("\n".join(rows).replace(" ", delimiter))
    found = offered(
        analyzer_with(tmp_path, "domains = ['ours.txt']"),
        "安倍総理が東京で自動車を買い、サーバー障害の記録を送付した。",
    )
    assert {word: lemma for word, scores in found.items() for lemma, score in scores.items() if score > 1} == {
        "総理": "首相",
        "東京": "首都",
        "自動車": "車",
        "買う": "調達する",
        "サーバー": "サーバ",
        "障害": "インシデント",
        "送付する": "投函する",
    }


@pytest.mark.parametrize(("row", "cause"), [("孤独", "two or more words"), ("走る\t速い", "part of speech")])
def test_a_bad_row_of_a_list_is_named(tmp_path, row, cause):
    (tmp_path / "ours.tsv").write_text(f"車\t自動車\n{row}\n")
    with pytest.raises(KakariError, match=f"ours.tsv:2: .*{cause}"):
        offered(analyzer_with(tmp_path, "domains = ['ours.tsv']"), "車だ。")


def test_a_paraphrase_that_changes_a_word_ranks_above_one_that_respells(analyzer):
    [sentence] = analyzer.analyze("本を購入しちゃった。", ["paraphrase"])
    kinds, scores = zip(*((found["kind"], found["score"]) for found in sentence["paraphrases"]), strict=True)
    assert (kinds[0], kinds[-1]) == ("synonym", "functional")
    assert list(scores) == sorted(scores, reverse=True)
    assert analyzer.analyze("『購入した』だ。", ["paraphrase"])[0]["paraphrases"] == []


def test_lookup():
    assert "購入する\tverb\t買う\t" in run("lookup", "synonyms", "購入する").out
