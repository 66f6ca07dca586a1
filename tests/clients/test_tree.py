from itertools import accumulate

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
    assert as_tree(sentence(["\x1b[2J雨"], [-1])) == "␛[2J雨\n\n"
