import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import FIXTURES, json_lines, run, texts_of

import kakari
from kakari.clients.formats.speech import as_prosody, as_voicevox
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import ModelFormat, Provenance
from kakari.text.kana import moras

READINGS = """
1,234.5 センニヒャクサンジューヨンテンゴ|2万6000円 ニマンロクセンエン|三百 サンビャク|-5℃ マイナスゴド
0.5% レーテンゴパーセント|3～5人 サンカラゴニン|03-1234-5678 ゼロサンノイチニーサンヨンノゴーロクナナハチ
10,000,000円 イッセンマンエン|８０００ ハッセン|一本 イッポン|6本 ロッポン|3匹 サンビキ|三階 サンガイ|4時 ヨジ
9時10分 クジジュップン|20日 ハツカ|14日 ジューヨッカ|2人 フタリ|11人 ジューイチニン|4月1日 シガツツイタチ|3つ ミッツ
何本 ナンボン|100個 ヒャッコ|1ヶ月 イッカゲツ|二〇二四年 ニセンニジューヨネン
2024/1/2 ニセンニジューヨネンイチガツフツカ|10:30 ジュージサンジュップン|1/3 サンブンノイチ|¥500 ゴヒャクエン
$3 サンドル|5km ゴキロメートル|10㎞ ジュッキロメートル|㈱ カブシキガイシャ|NHK エヌエイチケー
HTML エイチティーエムエル|OECD オーイーシーディー|usb ユーエスビー|NASA ナサ|net ネット|world ワールド
一緒 イッショ|ヴァイオリン ヴァイオリン|私は東京へ行く。 ワタシワトーキョーエイク。
会議を行った カイギオオコナッタ|学校へ行った ガッコーエイッタ|何ですか ナンデスカ|あの方は アノカタワ
右の方へ ミギノホーエ|今日は雨 キョーワアメ|日本 ニホン
辛いカレーだ カライカレーダ|辛い経験だ ツライケーケンダ
"""


def read(analyzer, text):
    return analyzer.analyze(text, ["reading"], split="line")[0]


@pytest.mark.parametrize(
    ("text", "reading"), [pair.split() for line in READINGS.strip().splitlines() for pair in line.split("|")]
)
def test_readings(analyzer, text, reading):
    assert read(analyzer, text)["reading"] == reading


def test_a_word_with_no_known_reading_is_reported(analyzer):
    sentence = read(analyzer, "看板に彁と한글があった。")
    assert "".join(texts_of(sentence, sentence["unread"])) == "彁한글"
    assert sentence["reading"] == "カンバンニトガアッタ。"


@given(
    st.text()
    | st.lists(st.sampled_from([*"0159,.-:/~%¥一十万何日月人本つ々ゝーャっa、？ ㎞①", "部屋", "は", "走る"])).map(
        "".join
    )
)
def test_phrases_are_in_order_and_spell_the_reading(analyzer, text):
    sentence = read(analyzer, text)
    phrases = sentence["accent_phrases"]
    assert "".join(p["reading"] for p in phrases) == "".join(c for c in sentence["reading"] if c not in "、。？！")
    assert all(0 <= p["nucleus"] <= len(moras(p["reading"])) > 0 for p in phrases)
    edges = [0, *(edge for p in phrases for edge in (p["start"], p["end"])), len(sentence["text"])]
    assert edges == sorted(edges)
    assert as_voicevox(sentence).count("'") == len(phrases)


def test_prosody_and_voicevox_marks():
    phrases = [("ミズオ", 0, False), ("マレーシアカラ", 2, True), ("ホン", 1, False), ("ヤマ", 2, False)]
    keys = "start", "end", "reading", "nucleus", "pause"
    sentence = {
        "text": "abcd？",
        "accent_phrases": [dict(zip(keys, (i, i + 1, *p), strict=True)) for i, p in enumerate(phrases)],
    }
    assert as_prosody(sentence) == "^ミ[ズオ#マ[レ]ーシアカラ_ホ]ン#ヤ[マ?$\n"
    assert as_voicevox(sentence) == "ミズオ'/マレ'エシアカラ、ホ'ン/ヤマ'？\n"


def test_accents(daemon):
    done = run("--format", "prosody", "--connect", daemon.endpoint, stdin="雨が降って、飴を買った。")
    assert done.out == "^ア]メガ#フ]ッテ_ア[メオ#カ[ッタ$\n"


def test_a_spreadsheets_dictionary_changes_tokens_and_readings(tmp_path):
    rows = [
        "表記,読み,アクセント,品詞",
        "",
        "超電磁砲,れーるがん,4,",
        "駄目な行,dame",
        "Visual Studio,ビジュアルスタジオ",
        "一,はじめ,0,人名",
        ",,,",
    ]
    (words := tmp_path / "words.csv").write_bytes("\r\n".join(rows).encode("cp932"))
    done = run("--stages", "reading", "--user-dictionary", words, stdin="超電磁砲をVisual Studioで作った。")
    [sentence] = json_lines(done)
    assert [token["surface"] for token in sentence["tokens"]][:3] == ["超電磁砲", "を", "Visual Studio"]
    assert sentence["reading"] == "レールガンオビジュアルスタジオデツクッタ。"
    assert sentence["accent_phrases"][0]["nucleus"] == 4
    assert (done.returncode, f"{words}:4: " in done.err) == (0, True)


def test_a_bad_row_does_not_take_the_daemon_down(start, folder):
    (folder / "words.csv").write_text('\ufeff"a,b",エービー\n京都,ミヤコ\n"broken\n朝の娘。,アサノムスメ')
    daemon = start(config="[stages.morphology]\nuser_dictionary = 'words.csv'")
    assert "words.csv:3" in daemon.log
    with kakari.Client(daemon.endpoint) as client:
        assert read(client, "a,bと京都と東京都")["reading"] == "エービートミヤコトトーキョート"
        assert read(client, "朝の娘。が歌う。")["reading"] == "アサノムスメガウタウ。"


def test_a_model_in_format_1_still_opens(tmp_path):
    """It kept the names of its features, and had no list of contested spellings."""
    parts = {
        "homographs": {"明日 ミョーニチ > は": 9},
        "boundaries": {"明日 は": 9, "ミョーニチ": 1},
        "nuclei": {"ミョーニチ 明日 3": 9, "flat は first": 9},
    }
    arrays = {}
    for part, weights in parts.items():
        names = StringIndex.build(weights)
        arrays[f"{part}_features"] = names.array
        arrays[f"{part}_weights"] = np.array([weights[name] for name in names.strings()], np.float32)
    config = {"learned_readings": {"明日": ["ミョーニチ"]}}
    ModelFormat("reading", 1).save(tmp_path / "m", arrays, config, Provenance())
    (tmp_path / "config.toml").write_text("[stages.reading]\nmodel = 'm'")
    phrases = read(kakari.Analyzer(tmp_path / "config.toml"), "明日はね")["accent_phrases"]
    assert [(p["reading"], p["nucleus"]) for p in phrases] == [("ミョーニチ", 3), ("ワネ", 0)]


@pytest.mark.parametrize(("accent", "nuclei"), [(0, {0, 6}), (2, {2})])
def test_a_users_accent_is_kept(tmp_path, accent, nuclei):
    (tmp_path / "words.csv").write_text(f"超電磁砲,レールガン,{accent}")
    analyzer = kakari.Analyzer(user_dictionary=tmp_path / "words.csv")
    assert read(analyzer, "昨日超電磁砲まで見た")["accent_phrases"][1]["nucleus"] in nuclei


HARD = [json.loads(line) for line in (FIXTURES / "hard-inputs.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("case", HARD, ids=[case["fault"][:40] for case in HARD])
def test_inputs_that_break_other_analysers(daemon, case):
    text = case["input"] * case.get("repeat", 1)
    with kakari.Client(daemon.endpoint) as client:
        sentences = client.analyze(text, ["reading"] if len(text) > 2000 else None)
    lines = text.split("\n")
    placed = [
        lines[s["line"] - 1][s["offset"] + t["start"] : s["offset"] + t["end"]] for s in sentences for t in s["tokens"]
    ]
    assert not [s["errors"] for s in sentences if "errors" in s]
    assert all(placed)
    assert "".join(placed) == "".join(text.split())
    if case["kind"] == "sentences":
        assert [s["text"] for s in sentences] == case["expect"]
    if case["kind"] == "reading":
        assert any(reading in sentences[0]["reading"] for reading in case["expect"])
    if "digit string" in case["fault"]:
        assert len(moras(sentences[0]["reading"])) > 80
