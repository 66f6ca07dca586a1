from itertools import accumulate

from support import run

from kakari.clients.formats.html import as_html
from kakari.clients.formats.tree import as_tree


def sentence(phrases, heads, **layers):
    ends = list(accumulate(map(len, phrases)))
    bunsetsu = [
        {"start": end - len(phrase), "end": end, "head": head, "relation": "dependency"}
        for phrase, end, head in zip(phrases, ends, heads, strict=True)
    ]
    return {"text": "".join(phrases), "bunsetsu": bunsetsu, **layers}


def test_rails_align_under_characters_of_any_width():
    assert as_tree(sentence(["Tomは ", "赤い", "ﾊﾟﾝを", "食べた。"], [3, 2, 3, -1])).splitlines() == [
        "Tomは ───────┐",
        "赤い ──────┐ │",
        "ﾊﾟﾝを ─────┴─┤",
        "食べた。 ────┘",
        "",
    ]


def test_text_cannot_drive_the_terminal():
    assert as_tree(sentence(["\x1b[2J\u202e雨"], [-1], mine="\x07")) == "␛[2J␦雨\nmine: ␇\n\n"


def test_notes_are_in_words():
    arguments = [{"bunsetsu": 1, "case": "ヲ"}]
    predicates = [
        {"bunsetsu": index, "lemma": lemma, "arguments": arguments, "omitted": omitted}
        for index, lemma, omitted in [(0, "作る", ["ガ"]), (2, "買う", [])]
    ]
    assert as_tree(sentence(["作った", "本を", "買う"], [1, 2, -1], predicates=predicates)).splitlines()[:2] == [
        "作った ──┐   subject (ガ) omitted",
        "本を ────┴─┐ object (ヲ) of 作る; object (ヲ) of 買う",
    ]


def test_any_other_layer_follows_under_its_name():
    layers = {"mood": "glad", "names": [{"start": 0, "end": 2, "type": "place"}], "none": [], "line": 1}
    assert as_tree({"text": "京都だ", **layers}) == "京都だ\nmood: glad\nnames: 京都 (type=place)\nnone: none\n\n"


def test_a_correction_stands_in_its_place(analyzer):
    [analysed] = analyzer.analyze("にんじんに食べた。")
    assert as_tree(analysed).startswith("にんじん〔に→を〕")
    assert ">に</span></del><ins>を</ins>" in as_html(analysed)
    assert "にんじん〔に→を〕食べた。" in run("validate", "--format", "tree", stdin=analysed["text"]).out
