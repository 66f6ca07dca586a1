import pytest
from support import json_lines, run, texts_of


def predicates(analyzer, text):
    [sentence] = analyzer.analyze(text, ["case"])
    phrases = texts_of(sentence, sentence["bunsetsu"])
    for predicate in sentence["predicates"]:
        predicate["fillers"] = {
            item["case"]: item["referent"] if item["bunsetsu"] is None else phrases[item["bunsetsu"]]
            for item in predicate["arguments"] + predicate["implicit"]
        }
    return sentence["predicates"]


@pytest.mark.parametrize(
    ("text", "lemmas"),
    [
        ("席を予約することができます。", ["予約する"]),
        ("彼は来るはずです。", ["来る"]),
        ("嫌いなわけではない。", ["嫌い"]),
        ("来年は留学するつもりだ。", ["留学する"]),
        ("雪が降るかもしれない。", ["降る"]),
        ("資料をご確認ください。", ["確認する"]),
        ("書類を送付願います。", ["送付する"]),
        ("明日お届けします。", ["届ける"]),
        ("先生がお読みになる。", ["読む"]),
        ("明日、東京へ出発。", ["出発する"]),
        ("アプリをアンインストールした。", ["アンインストールする"]),
        ("機械を再起動した。", ["再起動する"]),
        ("この関数は非推奨です。", ["非推奨"]),
        ("彼は静かに歩いた。", ["歩く"]),
        ("兄は背が高く、足も速い。", ["高い", "速い"]),
        ("ありがとうございます。", []),
        ("都市における人口が増えた。", ["増える"]),
        ("なので、家に帰る。", ["帰る"]),
        ("すみません、窓を開けます。", ["開ける"]),
    ],
)
def test_the_predicate_is_the_word_that_means_something(analyzer, text, lemmas):
    assert [predicate["lemma"] for predicate in predicates(analyzer, text)] == lemmas


@pytest.mark.parametrize(
    ("text", "features"),
    [
        ("本を読む。", ""),
        ("本を読みませんでした。", "negative past polite"),
        ("本を読まなければならない。", ""),
        ("本を読まないかもしれない。", "negative"),
        ("本を読むことができない。", "negative potential"),
        ("本が読めますか。", "polite potential question"),
        ("本を読んだら、", ""),
        ("本を読まないでください。", "negative honorific request"),
        ("本を貸してくれない？", "request question"),
        ("友人に本を送ってもらった。", "past received"),
        ("荷物をお持ちします。", "polite humble"),
        ("先生がお読みになる。", "honorific"),
    ],
)
def test_features(analyzer, text, features):
    assert predicates(analyzer, text)[0]["features"] == features.split()


@pytest.mark.parametrize(
    ("text", "lemma", "voice", "feature"),
    [
        ("どちらから来られましたか。", "来る", "active", "honorific"),
        ("ゴルフはよくされますか。", "する", "active", "honorific"),
        ("私は納豆が食べられる。", "食べる", "active", "potential"),
        ("弟は犬に追いかけられた。", "追いかける", "passive", "past"),
        ("弟は母に薬を飲まされた。", "飲む", "causative_passive", "past"),
        ("駅で一時間も待たされた。", "待つ", "causative_passive", "past"),
        ("机が動かされた。", "動かす", "passive", "past"),
    ],
)
def test_reru_is_not_always_passive(analyzer, text, lemma, voice, feature):
    [found] = predicates(analyzer, text)
    assert (found["lemma"], found["voice"]) == (lemma, voice)
    assert feature in found["features"]


@pytest.mark.parametrize(
    ("text", "fillers", "omitted"),
    [
        ("雨が降る。", {"ガ": "雨が"}, []),
        ("電話が鳴った。", {"ガ": "電話が"}, []),
        ("資料をご確認ください。", {"ガ": "reader", "ヲ": "資料を"}, ["ガ"]),
        ("昨日は映画を見ました。", {"ガ": "writer", "ヲ": "映画を", "時間": "昨日は"}, ["ガ"]),
        ("兄はパンを焼いて食べた。", {"ガ": "兄は", "ヲ": "パンを"}, []),
        ("彼女は先生に褒められて、とても喜んだ。", {"ガ": "彼女は"}, []),
    ],
)
def test_who_does_what(analyzer, text, fillers, omitted):
    last = predicates(analyzer, text)[-1]
    assert (last["fillers"], last["omitted"]) == (fillers, omitted)
    assert all(0 <= item["score"] <= 1 for item in last["implicit"])


def test_the_frames_alone_say_only_that_a_usual_case_is_missing(tmp_path):
    (tmp_path / "config.toml").write_text("[stages.case]\nmethod = 'frames'")
    done = run("--config", tmp_path / "config.toml", "--stages", "case", stdin="私が読んだ。雨が降る。")
    read, rains = (sentence["predicates"][0] for sentence in json_lines(done))
    assert [(item["case"], item["referent"]) for item in read["implicit"]] == [("ヲ", "outside")]
    assert (read["omitted"], rains["omitted"]) == (["ヲ"], [])


def test_the_formats_show_implicit_arguments(daemon):
    def shown(form):
        return run("--format", form, "--connect", daemon.endpoint, stdin="資料を印刷してお持ちください。").out

    for form in "tree", "html":
        assert "omitted: the reader" in shown(form)
        assert "understood: 資料を" in shown(form)
    last_predicate = [line for line in shown("knp").splitlines() if line.startswith("+")][-1]
    assert '<rel type="ガ" target="読者"/>' in last_predicate
    assert '<rel type="ヲ" target="資料"' in last_predicate
