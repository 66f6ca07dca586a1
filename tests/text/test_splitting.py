import pytest
from hypothesis import given
from hypothesis import strategies as st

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


@given(st.text('雨と。！?．.「」（)" 　3a😀'))
def test_sentences_lose_nothing_but_blanks(line):
    found = list(split_text(line, "auto"))
    assert all(line[s["offset"] :].startswith(s["text"]) and s["text"].strip() for s in found)
    assert "".join(s["text"] for s in found).split() == line.split()
