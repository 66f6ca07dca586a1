"""How the formats and the examples show the `ud` and `entities` layers."""

import io
import os
import runpy
import subprocess
import sys

import pytest
import rhoknp
from hypothesis import example, given, settings
from hypothesis import strategies as st
from spacy import blank, displacy
from spacy.matcher import DependencyMatcher
from support import REPOSITORY
from udtools import Validator

from kakari.clients.formats import FORMATS
from kakari.training.datasets.knp import parse_knp

TEXT = "山田太郎さんが 東京へ行く。"


def rendered(analyzer, text, name, stages=("entities",), split="line"):
    stages, split = FORMATS[name].needs(stages, split)
    return "".join(map(FORMATS[name].renderer(), analyzer.analyze(text, stages, split)))


def test_conllu(analyzer):
    lines = rendered(analyzer, f"\n{TEXT}", "conllu").split("\n")
    assert lines[:2] + lines[-2:] == ["# sent_id = s-20000000", f"# text = {TEXT}", "", ""]
    assert lines[-4].split("\t")[:9] == [
        "7",
        "行く",
        "行く",
        "VERB",
        "動詞-非自立可能-五段-カ行",
        "_",
        "0",
        "root",
        "_",
    ]
    assert [line.split("\t")[9] for line in lines[2:7]] == [
        "BunsetuBILabel=B|NE=B-PERSON|SpaceAfter=No",
        "BunsetuBILabel=I|NE=I-PERSON|SpaceAfter=No",
        "BunsetuBILabel=I|SpaceAfter=No",
        "BunsetuBILabel=I",
        "BunsetuBILabel=B|NE=B-LOCATION|SpaceAfter=No",
    ]
    assert "NE=" not in rendered(analyzer, TEXT, "conllu", None)


def test_a_wrapped_line_is_a_space_only_between_latin_words(analyzer):
    assert "# text = 雨がNew Yorkに降る\n" in rendered(analyzer, "雨が\nNew\nYorkに降\nる", "conllu", split="paragraph")


@pytest.fixture(scope="module")
def validator():
    return Validator(lang="ja", level=2, output=None)


ODD = [*"\t\n\r 　\x00\x1c\x85\xa0\u2028\u200b\ufeff\u3099\u0301\u1100\u1161\u09c7\u09be\uf900Å_#|=ﾞ😊「」。"]
WORDS = ["山田さんが", "本を", "読んだ", "について", "か", "e", "3.14", "# text = "]


@settings(max_examples=60)
@given(st.lists(st.sampled_from(ODD + WORDS) | st.characters(codec="utf-8"), max_size=14).map("".join), st.booleans())
@example("".join(ODD), False)
@example("本と" * 70 + "「猫を見て、" * 70, True)
def test_the_official_validator_passes_any_text(analyzer, validator, text, is_wrapped):
    output = rendered(analyzer, f"雨だ。\n\n{text}", "conllu", split="paragraph" if is_wrapped else "auto")
    state = validator.validate_file_handle(io.StringIO(output))
    assert state.passed(), [incident.message for incident in state.error_tracker]
    assert output.count("# sent_id") >= 1 + bool(text.strip())


def test_the_tree_and_the_picture(analyzer):
    assert rendered(analyzer, TEXT, "tree").splitlines()[-3:-1] == ["person: 山田太郎", "location: 東京"]
    first, second, *_ = rendered(analyzer, TEXT, "tree", ["entities", "case"]).splitlines()
    assert first.endswith(" person (山田太郎); subject (ガ) of 行く")
    assert " location (東京)" in second
    assert 'person <span class="term">山田太郎</span>' in rendered(analyzer, TEXT, "html", ["entities", "case"])
    assert "ud: nsubj(降る, 雨) case(雨, が) root(ROOT, 降る)\n" in rendered(analyzer, "雨が降る", "tree", ["ud"])


@pytest.mark.parametrize("layer", [["山田"], [{"start": 0, "end": 2, "label": "PER"}], {"山田": 1}])
def test_a_plugins_layers_of_the_same_names_are_shown_as_any_plugins(analyzer, layer):
    [plain] = analyzer.analyze(TEXT, ["case"])
    sentence = plain | {"entities": layer, "ud": layer}
    assert [line.split()[0] for line in FORMATS["tree"].renderer()(sentence).splitlines()[-3:-1]] == [
        "entities:",
        "ud:",
    ]
    for render in FORMATS["knp"].renderer(), FORMATS["cabocha"].renderer():
        assert render(sentence) == render(plain)


def test_cabocha_has_a_third_column(analyzer):
    tags = [line.split("\t")[2] for line in rendered(analyzer, TEXT, "cabocha").splitlines() if "\t" in line]
    assert tags == ["B-PERSON", "I-PERSON", "O", "O", "B-LOCATION", "O", "O", "O"]


def test_knp_gives_each_entity_a_base_phrase(analyzer, caplog):
    text, names = "東京大阪間を「A>B C」が走る。", ["東京", "大阪", "A>B C"]
    [sentence] = analyzer.analyze(text, ["case"])
    spans = [(text.index(name), text.index(name) + len(name), "location") for name in names]
    sentence["entities"] = [{"start": start, "end": end, "type": kind, "score": 1} for start, end, kind in spans]
    output = FORMATS["knp"].renderer()(sentence)
    read = rhoknp.Sentence.from_knp(output)
    assert [entity.text for entity in read.named_entities] == names
    assert [(phrase.text, phrase.parent.text) for phrase in read.base_phrases[:2]] == [
        ("東京", "大阪間を"),
        ("大阪間を", "走る。"),
    ]
    assert [argument.base_phrase.text for argument in read.base_phrases[-1].pas.get_arguments("ヲ")] == ["大阪間を"]
    assert not caplog.records
    assert next(parse_knp(output.splitlines(), "output")).entities == spans


def test_the_spacy_example(analyzer):
    to_doc, vocab = runpy.run_path(REPOSITORY / "examples/to_spacy.py")["to_doc"], blank("xx").vocab
    doc, empty = (to_doc(vocab, s) for s in analyzer.analyze(f"{TEXT}\n\n", ["ud", "entities"], "line"))
    assert (doc.text, empty.text) == (TEXT, "")
    assert [(entity.text, entity.label_) for entity in doc.ents] == [("山田太郎", "PERSON"), ("東京", "LOCATION")]
    matcher, verb = DependencyMatcher(vocab), {"RIGHT_ID": "verb", "RIGHT_ATTRS": {"LEMMA": "行く"}}
    matcher.add("goal", [[verb, {"LEFT_ID": "verb", "REL_OP": ">", "RIGHT_ID": "goal", "RIGHT_ATTRS": {"DEP": "obl"}}]])
    assert [[doc[index].text for index in match] for _, match in matcher(doc)] == [["行く", "東京"]]
    assert ">nsubj<" in displacy.render(doc, style="dep")


def test_the_translation_example_masks_entities(daemon):
    command = [sys.executable, REPOSITORY / "examples/prepare_mt.py", "--mask"]
    env, text = os.environ | {"KAKARI_ENDPOINT": daemon.endpoint}, "山田太郎さんが東京で東京の地図を買う。\n\n"
    line, blank_line = subprocess.check_output(command, input=text, env=env, text=True).splitlines()
    masked = "<person1> さん が <location2> で <location2> の 地図 を 買う 。"
    assert (line.split("\t"), blank_line) == ([masked, "<person1>=山田太郎", "<location2>=東京"], "")
