"""Making an expression canonical never changes how it conjugates, or what stands around it."""

import pytest

from kakari.clients.formats.rewritten import as_rewritten
from kakari.models.functional.model import FORMAT, FunctionalAnalyzer, lexicon_of
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.vectors.model import load_vectors
from kakari.text.conjugation import paradigm

BEFORE = {"te": "本を持っ", "plain": "本を持つ", "modifier": "本を持つ", "stem": "本を持ち", "irrealis": "本を持た"}
AFTER_VERB = {
    "negative": "ない。",
    "continuative": "ました。",
    "euphonic": "て帰る。",
    "conditional": "ば分かる。",
    "volitional": "。",
}
AFTER_ADJECTIVE = {"continuative": "なる。", "euphonic": "た。", "conditional": "ば分かる。"}


@pytest.fixture(scope="module")
def rewrite():
    analyzer = FunctionalAnalyzer(FORMAT.open(), lexicon_of(FORMAT.open()), load_vectors())

    def rewrite(texts):
        tokens = [shared_tokenizer().analyse(text)[0] for text in texts]
        for text, own, expressions in zip(texts, tokens, analyzer(tokens), strict=True):
            yield as_rewritten({"text": text, "tokens": own, "functional_expressions": expressions}).strip()

    return rewrite


def conjugated_alike():
    """Each variant of a verb or adjective in a sentence, in each form, with the same for its headword.

    The third item is the length of what follows the stem.
    """
    variants = {
        (entry.headword, entry.form[-4:]): entry
        for entry in lexicon_of(FORMAT.open())
        if entry.type == "auxiliary" and entry.form != entry.rewritten == entry.headword
    }
    for entry in variants.values():
        before = BEFORE.get(entry.after.split()[0], "")
        kind = shared_tokenizer()(f"{before}{entry.headword}。")[-2]["conjugation_type"] or ""
        kind = "形容詞" if kind in ("助動詞-ナイ", "助動詞-タイ") else kind
        variant, headword = paradigm(entry.form, kind), paradigm(entry.headword, kind)
        if before and variant and headword and not entry.headword.endswith("いい"):
            for stem, after in (AFTER_ADJECTIVE if kind == "形容詞" else AFTER_VERB).items():
                if getattr(headword, stem):
                    yield before + getattr(variant, stem) + after, before + getattr(headword, stem) + after, len(after)


def test_every_variant_is_rewritten_in_its_own_conjugation_or_left_alone(rewrite):
    cases = list(conjugated_alike())
    wholly = 0
    for (text, canonical, length), found in zip(cases, rewrite([case[0] for case in cases]), strict=True):
        # Only part of a long expression may be found, but whatever changes ends in the headword's own stem.
        assert found == text or found.endswith(canonical[-length - 1 :]), text
        wholly += found == canonical
    assert wholly > len(cases) / 2 > 200


@pytest.mark.parametrize(
    ("text", "rewritten"),
    [
        ("資料を持って来てください。", "資料を持ってきてください。"),
        ("やる気が出て来ない。", "やる気が出てこない。"),
        ("彼は困った顔をしてこう言った。", None),
        ("確かにそうですね。", None),
        ("参加される方が多いです。", None),
        ("その外に車を止めた。", None),
        ("この字は読み難い。", None),
        ("天気の影響を受けやすい。", None),
        ("友達も来たって言った。", None),
        ("雨が降ったこともあってか、道が暗い。", None),
    ],
)
def test_what_only_looks_like_a_variant_is_left_alone(rewrite, text, rewritten):
    assert list(rewrite([text])) == [rewritten or text]
