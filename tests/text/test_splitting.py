import pytest
from hypothesis import given
from hypothesis import strategies as st

from kakari.text import splitting
from kakari.text.endings import WholeWords, sentence_ends
from kakari.text.lines import LINE_END
from kakari.text.splitting import split_text


def sentences(text, split="auto"):
    return [sentence["text"] for sentence in split_text(text, split)]


@pytest.mark.parametrize(
    "marked",
    [
        "雨だ。|風だ。",
        "店員は「本日は完売です。またお越しください」と頭を下げた。|客は帰った。",
        "母は「『ただいま。』と言って。」と笑った。|私も笑った。",
        "「おはよう。」|彼は言った。",
        "「行くの？」|「行くよ。」",
        "「行くよ。」と彼は言った。",
        "「けいおん！」第2期を見た。",
        '彼は"もう寝る。また明日。"と書いた。|返事はない。',
        "手順1）で電源を切る。|次に蓋を開ける。",
        "彼は「待てと言った。|誰も待たなかった。",
        "駅（北口。改札の外)で待つ。|急いで。",
        "体温は３６．８度だった。|熱はない。",
        "円周率は3.14だ。|資料.pdfにある。",
        "本稿の目的を述べる．|次に手法を示す．",
        "１．概要とＪ．Ｓ．バッハ",
        "https://example.com/a?b=1!c を見て。|どう？",
        "本当！？|信じられない!!|そうか。。。|うん",
        "えっ！と驚いた。|Yahoo!ニュースで見た。",
        "行く？|ところで雨だ。",
        "楽しかった！😀|また行こう。",
        " 雨だ。　|風だ。 ",
        "大いに町の産業を育てようとする人々は",
        "今日は楽しかった😊|また遊ぼうね😊",
        "おいしかった(^^)|次も頼みます",
        "お願いしますm(_ _)m|では明日",
        "それは無理だよwww|でも一応やってみる",
        "そうなんだ笑　|私は弱いです（笑）|もう寝る♪|おやすみ",
        "着いたよ！(*´ω`*)|今から行く。",
        "新着です。|★今週の特売",
        "昨日🍎を三つ買った。",
        "昨日買った🍎を食べた。",
        "甘い🍰ケーキが好き。",
        "楽しかった😊と彼は言った。",
        "楽しかった😊。|また来る。",
        "「またね♪元気で」と書いた。",
        "明るい笑顔で、つい苦笑した。",
        "詳しくはwww.example.comを見た(図1_2)あとで決める。",
        "新しいwebサイトを見た（A・B）ので書く。",
    ],
)
def test_sentences_end_where_a_reader_would_end_them(marked):
    assert sentences(marked.replace("|", "")) == marked.split("|")


def test_sentences_know_their_place():
    found = [(s["line"], s["offset"]) for s in split_text("雨だ。風だ。\r\n\n \r雪だ。\n", "auto")]
    assert found == [(1, 0), (1, 3), (4, 0)]


@pytest.mark.parametrize(
    ("text", "lines"), [("", [""]), ("雨。風。\n", ["雨。風。"]), ("a\n\n b", ["a", "", " b"]), ("\ud800", ["\ufffd"])]
)
def test_line_mode_keeps_every_line(text, lines):
    assert sentences(text, "line") == lines


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        ("あ" * 4500, [2000, 2000, 500]),
        ("あ" * 1499 + "、" + "あ" * 100 + " " + "あ" * 899, [1500, 1000]),
        ("あ" * 1499 + " " + "あ" * 1000, [1500, 1000]),
        ("「" + "あ" * 998 + "。" + "あ、" * 700 + "」と", [1000, 1402]),
    ],
    ids=["anywhere", "comma", "space", "inside a quotation"],
)
def test_an_endless_run_is_cut_at_its_best_place(text, lengths):
    assert list(map(len, sentences(text))) == lengths


@pytest.mark.parametrize(
    "marked",
    [
        "朝の娘。が歌う。|次だ。",
        "好きなのは朝の娘。。|次だ。",
        "やるき!部に入る。|隣の娘。|次だ。",
        "行くよ♪隊が来た♪|次だ。",
    ],
)
def test_a_mark_inside_a_users_word_ends_nothing(marked):
    words = WholeWords(["朝の娘。", "やるき！部", "行くよ♪隊", "猫"])
    assert [s["text"] for s in split_text(marked.replace("|", ""), "auto", words)] == marked.split("|")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("方針を固\r\nめた。雨\nだ。\n風だ。\n", [(1, 0, "方針を固\r\nめた。"), (2, 3, "雨\nだ。"), (4, 0, "風だ。")]),
        ("「行くね。\n鍵は上だ」と言った。", [(1, 0, "「行くね。\n鍵は上だ」と言った。")]),
        ("題\n \n本文\n　次の段\n落", [(1, 0, "題"), (3, 0, "本文"), (4, 0, "　次の段\n落")]),
        ("物\n・水\n筒\n2. 傘\n①靴", [(1, 0, "物"), (2, 0, "・水\n筒"), (4, 0, "2. 傘"), (5, 0, "①靴")]),
        ("率は\n3.5だ\n-3度だ", [(1, 0, "率は\n3.5だ\n-3度だ")]),
        ("Really?\nYes", [(1, 0, "Really?"), (2, 0, "Yes")]),
    ],
)
def test_paragraphs_join_wrapped_lines(text, expected):
    assert [(s["line"], s["offset"], s["text"]) for s in split_text(text, "paragraph")] == expected


@pytest.mark.parametrize("split", ["auto", "paragraph"])
def test_a_long_line_is_split_as_its_parts_are_and_only_as_far_as_is_asked(split, monkeypatch):
    part = "母は「雨だ。風だ」と言った。「行くよ。」雪だ！"
    assert sentences(part * 2_000, split) == sentences(part) * 2_000
    read = []
    monkeypatch.setattr(splitting, "sentence_ends", lambda line, _: read.append(len(line)) or sentence_ends(line))
    next(split_text("\n" * 500_000 + part * 50_000, split))
    assert 0 < sum(read) < 20_000


@given(st.text('雨たと。！?．.「」（)" 　3aw^😀・\n\r'), st.sampled_from(["auto", "paragraph"]))
def test_sentences_lose_nothing_but_blanks(text, split):
    found, lines = list(split_text(text, split)), LINE_END.split(text)
    for sentence in found:
        assert lines[sentence["line"] - 1][sentence["offset"] :].startswith(LINE_END.split(sentence["text"])[0])
        assert sentence["text"].strip()
        assert sentence["text"] == sentence["text"].strip("\r\n")
    assert "".join("".join(s["text"] for s in found).split()) == "".join(text.split())
