import json
import tempfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kakari
from kakari.models.morphology.tokenizer import Tokenizer
from kakari.models.morphology.user_dictionary import read_user_words
from kakari.models.morphology.user_words import PARTS_OF_SPEECH, user_word
from kakari.protocol.errors import InputError

SURNAME = "名詞-固有名詞-人名-姓"
VOICEVOX = {"surface": "東條", "pronunciation": "トウジョウ", "accent_type": 1, "part_of_speech": "名詞"}
VOICEVOX |= {f"part_of_speech_detail_{level}": name for level, name in enumerate(["固有名詞", "人名", "姓"], 1)}


def read(folder, content, encoding="utf-8"):
    (path := folder / "words").write_bytes(content.encode(encoding))
    complaints = []
    return read_user_words(path, complaints.append), [str(error).removeprefix(str(path)) for error in complaints]


@pytest.mark.parametrize(
    ("content", "accent"),
    [
        ("東條,とうじょう,1,姓,友人", 1),
        ("私の辞書;;;\n東條;トウジョウ;;姓", None),
        ("私の辞書\n\nNo.\t品詞\t読み（カナ）\tアクセント型\t表記\n7\t姓\tトウジョウ\t1\t東條", 1),
        ("言葉,読み,高低,種類\n東條,トウジョウ,1,姓", 1),
        ("表記,読み,頻度,品詞\n東條,トウジョウ,3,姓", None),
        ("東條,,,5000,名詞,固有名詞,人名,姓,*,*,東條,トウジョウ,トージョー", None),
        ("東條,1350,1350,5000,名詞,固有名詞,人名,姓,*,*,東條,トウジョウ,トージョー,1/4,C1", 1),
        ("東條,4790,4790,5000,東條,名詞,固有名詞,人名,姓,*,*,トウジョウ,東條,*,A,*,*,*", None),
        ("!Microsoft IME Dictionary Tool\r\n!Version:\r\n\r\nとうじょう\t東條\t姓\t友人\r\n", None),
        ("!!ATOK_TANGO_TEXT_HEADER_1\nとうじょう\t東條\t固有人姓*", None),
        (json.dumps({"an-id": VOICEVOX}, indent=2), 1),
    ],
    ids=range(11),
)
def test_each_layout_gives_the_same_word(tmp_path, content, accent):
    [word], complaints = read(tmp_path, content, "utf-16")
    assert (word[:4], complaints) == (("東條", "トウジョウ", accent, SURNAME), [])


@pytest.mark.parametrize(
    "row",
    [
        "Kanazawa,カナザワ",
        "発音記号,はつおんきごう,5",
        "猫,ネコ,,,読みに注意",
        "読み物,,,5000,名詞,一般,*,*,*,*,読み物,ヨミモノ,ヨミモノ",
        "よみもの\t読み物\t名詞",
    ],
)
def test_a_first_word_that_looks_like_a_heading_is_a_word(tmp_path, row):
    assert [len(found) for found in read(tmp_path, row)] == [1, 0]


def test_an_input_methods_word_in_kana_is_not_taken_for_the_reading(tmp_path):
    [word], _ = read(tmp_path, "ゔぃお\tヴィオ\t名詞")
    assert word.surface == "ヴィオ"


def test_a_word_may_be_joined_emoji():
    [token] = Tokenizer([user_word("👩\u200d🎨", "ガカ")])("👩\u200d🎨")
    assert token["kana"] == "ガカ"


def test_a_full_stop_inside_a_word_ends_no_sentence(tmp_path):
    (path := tmp_path / "words.csv").write_text("朝の娘。,アサノムスメ")
    first, second = kakari.Analyzer(user_dictionary=path).analyze("朝の娘。が歌う。隣の娘。", ["morphology"])
    assert (first["tokens"][0]["kana"], second["text"]) == ("アサノムスメ", "隣の娘。")


def test_voicevoxs_priority_decides_between_two_words(tmp_path):
    entries = {"a": VOICEVOX | {"priority": 9}, "b": VOICEVOX | {"priority": 2, "pronunciation": "ヒガシ"}}
    assert Tokenizer(read(tmp_path, json.dumps(entries))[0])("東條")[0]["kana"] == "トウジョウ"


def test_rows_that_cannot_be_used_are_named_but_not_without_end(tmp_path):
    words, complaints = read(
        tmp_path, "ねこ\t猫\t名詞\nよろ\t宜しく\t短縮よみ\n" + "もってく\t持って来\tカ変動詞\n" * 30
    )
    assert [word.surface for word in words] == ["猫"]
    assert complaints[0].startswith(":2: what is typed")
    assert complaints[1].startswith(":3: of verbs, only godan and ichidan")
    assert complaints[-1] == ": 11 more rows are skipped"


@pytest.mark.parametrize(
    ("content", "looks"),
    [
        ("猫\n犬", "a list of words without readings"),
        ("首相\t総理\n車\t自動車", "a table of words in 2 columns"),
        ("雨だ。\n風だ。", "running text"),
        ("<p>猫</p>", "HTML"),
        ('{"a": 1}\n{"a": 2}', "JSON"),
    ],
)
def test_a_file_without_a_usable_word_is_described(tmp_path, content, looks):
    with pytest.raises(InputError, match=f"no usable word. It looks like {looks}"):
        read(tmp_path, content)


def test_a_dictionary_may_be_empty(tmp_path):
    assert read(tmp_path, "# none yet\n表記,読み\n") == ([], [])


@given(st.text() | st.text('猫ねこ,"\t;01 \n名詞\0!{}'))
def test_any_dictionary_is_words_and_complaints(tmp_path, content):
    try:
        words, complaints = read(tmp_path, f"犬,イヌ\n{content}")
    except InputError as error:
        words, complaints = [], [str(error).removeprefix(str(tmp_path / "words"))]
    assert words or complaints
    assert all(word.surface and word.reading for word in words)
    assert all(complaint.startswith(":") for complaint in complaints)


def test_mecab_takes_every_part_of_speech_and_spaces_from_any_folder(tmp_path, monkeypatch):
    (folder := tmp_path / 'a,b "c').mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    words = [user_word(f"試験語{index}", "シケン", pos=pos) for index, pos in enumerate(set(PARTS_OF_SPEECH.values()))]
    words += [
        user_word("的", "テキ", pos="接尾辞"),
        *(user_word(name, "ナ") for name in ("ab cd", "ab cd ef", "ef gh")),
    ]
    tokens = Tokenizer(words)("ab cd ef gh と ab cd")
    assert [token["surface"] for token in tokens] == ["ab cd ef", "gh", "と", "ab cd"]


def kana_of(words, text):
    return " ".join(token["kana"] for token in Tokenizer(words)(text))


def test_a_word_does_not_take_over_a_longer_one():
    words = [user_word("高山", "タカヤマ", pos="姓"), user_word("大家", "オオイエ", pos="姓")]
    assert kana_of(words, "高山さんは高山病で大家さんと高山商店へ").replace(" ", "") == (
        "タカヤマサンハコウザンビョウデオオイエサントタカヤマショウテンヘ"
    )


@pytest.mark.parametrize(
    "content",
    [
        "草る,くさる,2,動詞",
        "くさ\t草\tラ行五段",
        "草る,,,1,動詞,自立,*,*,五段・ラ行,基本形,草る,クサル,クサル\n草っ,,,1,動詞,自立,*,*,五段・ラ行,連用タ接続,草る,クサッ,クサッ",
    ],
)
def test_each_layout_gives_the_same_verb(tmp_path, content):
    [word], complaints = read(tmp_path, content)
    assert (word.surface, word.reading, word.conjugation_type, complaints) == ("草る", "クサル", "五段-ラ行", [])


def test_verbs_and_adjectives_conjugate(tmp_path):
    (path := tmp_path / "words.csv").write_text("煌る,きらる,2,動詞\n映える,ばえる,2,動詞\n尊い,てえてえい,,形容詞")
    text = "煌らない。煌りました。煌った。煌ろう。映えた。映えれば。尊かった。尊くて。"
    sentences = kakari.Analyzer(user_dictionary=path).analyze(text, ["reading"])
    assert [sentence["tokens"][0]["lemma"] for sentence in sentences] == ["煌る"] * 4 + ["映える"] * 2 + ["尊い"] * 2
    assert "".join(sentence["reading"] for sentence in sentences) == (
        "キララナイ。キラリマシタ。キラッタ。キラロー。バエタ。バエレバ。テエテエカッタ。テエテエクテ。"
    )
    assert sentences[1]["accent_phrases"][0]["nucleus"] == 4


def test_mecab_takes_every_conjugation_type():
    verbs = [f"試{ending}" for ending in "うくぐすつぬぶむる"] + [
        f"試{kana}る" for kana in "いきぎじちにひびみりえけげせぜてでねへべめれ"
    ]
    words = [user_word(verb, f"ため{verb[1:]}", pos="動詞") for verb in verbs]
    tokenizer = Tokenizer(words)
    assert [tokenizer(f"{verb}こと")[0]["lemma"] for verb in verbs] == verbs
