import re
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import run

import kakari
from kakari.clients.formats.ruby import as_ruby
from kakari.clients.formats.speech import as_phonemes, as_prosody, as_voicevox
from kakari.text.kana import moras

# VOICEVOX ENGINE's moras of two letters, by their first.
ENGINE = """
イ:ェ ウ:ィゥェォ キ:ィェャュョ ギ:ィェャュョ ク:ァィゥェォヮ グ:ァィゥェォヮ シ:ェャュョ ジ:ェャュョ ス:ィ ズ:ィ
チ:ェャュョ ヂ:ェャュョ ツ:ァィェォ テ:ィェャュョ デ:ィェャュョ ト:ゥ ド:ゥ ニ:ィェャュョ ヒ:ィェャュョ ビ:ィェャュョ
ピ:ィェャュョ フ:ァィェォ ミ:ィェャュョ リ:ィェャュョ ヴ:ァィェォャュョ
"""
PHONEMES = set("a i u e o N cl k g s sh z j t ts ch d n h f b p m y r w v ky gy ny hy by py my ry dy ty".split())
MORAS = list(map("".join, product(map(chr, range(ord("ァ"), ord("ヴ") + 1)), ["", *"ァィゥェォャュョヮ"])))


def spoken(*phrases, text=""):
    keys = "reading", "nucleus", "pause"
    return {
        "text": text,
        "accent_phrases": [{"start": 0, "end": 0, **dict(zip(keys, p, strict=True))} for p in phrases],
    }


def test_voicevox_keeps_exactly_the_engines_moras():
    known = {row[0] + small for row in ENGINE.split() for small in row[2:]}
    assert {mora for mora in MORAS if mora[1:] and as_voicevox(spoken((mora, 1, False))) == f"{mora}'\n"} == known
    assert as_voicevox(spoken(("クォーター", 1, False))) == "クォ'オタア\n"


def test_phonemes_are_those_of_jsuts_labels():
    sentence = spoken(("ミズオ", 0, False), ("マレーシア", 2, True), ("キャッチン", 1, False))
    assert as_phonemes(sentence) == "^-m-i-[-z-u-o-#-m-a-[-r-e-]-e-sh-i-a-_-ky-a-]-cl-ch-i-N-$\n"
    assert as_phonemes(spoken(("ネ", 0, False), text="？")) == "^-n-e-?-$\n"
    for mora in MORAS:
        assert set(as_phonemes(spoken((f"{mora}ー", 0, False))).split("-")[1:-1]) - {"["} <= PHONEMES


def test_nothing_to_speak_is_an_empty_line(analyzer):
    [sentence] = analyzer.analyze("……", ["reading"])
    assert as_phonemes(sentence) == as_prosody(sentence) == as_voicevox(sentence) == "\n"


def test_devoicing_is_marked_when_asked_for(tmp_path, analyzer):
    (config := tmp_path / "config.toml").write_text("[stages.reading]\ndevoicing = true")
    said, asked = kakari.Analyzer(config).analyze("机です。机です？", ["reading"])
    assert re.sub(r"[][^$-]", "", as_phonemes(said)) == "tsUkuedesU\n"
    assert as_voicevox(said).replace("'", "") == "_ツクエデ_ス\n"
    assert asked["accent_phrases"][0]["devoiced"] == [1]
    assert "devoiced" not in analyzer.analyze("机です。", ["reading"])[0]["accent_phrases"][0]


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        ("取り扱いを続けて東京へ", "[取|と]り[扱|あつか]いを[続|つづ]けて[東京|とうきょう]へ"),
        ("3つで100円、10日", "[3|みっ]つで[100円|ひゃくえん]、[10日|とおか]"),
        ("会議を行った", "[会議|かいぎ]を[行|おこな]った"),
        ("｜宇宙《そら》へ走《はし》る", "[宇宙|そら]へ[走|はし]る"),
        ("カメラは<ひまわり>&《ばら》", "カメラは&lt;ひまわり&gt;[&amp;|あんど]《ばら》"),
    ],
)
def test_ruby(analyzer, text, marked):
    html = marked.replace("[", "<ruby>").replace("|", "<rt>").replace("]", "</rt></ruby>")
    assert as_ruby(analyzer.analyze(text, ["furigana"])[0]) == f"{html}\n"


def test_furigana_runs_only_when_asked_for(daemon, analyzer):
    done = run("--format", "ruby", "--split", "paragraph", "--connect", daemon.endpoint, stdin="図\n書だ")
    assert done.out == "<ruby>図書<rt>としょ</rt></ruby>だ\n"
    assert "furigana" not in analyzer.analyze("雨だ")[0]


PIECES = [
    *"｜《》（）()/:-.、・@ゝ々ーw1３二日月金分のaZ'笑① ",
    "あめ",
    "雨",
    "大谷",
    "さん",
    "http://a.jp",
    "km",
    "見積書",
]


@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_mixture_of_notations_keeps_its_spans_in_order(analyzer, text):
    for sentence in analyzer.analyze(text, ["furigana"], split="line"):
        assert "errors" not in sentence
        for layer in "furigana", "accent_phrases":
            edges = [0, *(item[edge] for item in sentence[layer] for edge in ("start", "end")), len(sentence["text"])]
            assert edges == sorted(edges)
        assert all(re.fullmatch("[ぁ-ゖー]+", item["reading"]) for item in sentence["furigana"])
        assert all(moras(phrase["reading"]) for phrase in sentence["accent_phrases"])
