"""Put one word in another's place, in the form that the words after it need."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kakari.protocol import Sentence, Token
from kakari.text.conjugation import Paradigm, paradigm

NA_ADJECTIVE = "形状詞"  # stands as a conjugation type, since such a word inflects through its copula
_PAST_LIKE = frozenset(
    "て で た だ たり だり てる でる ちゃう じゃう ちまう じまう とく どく ちゃ じゃ てく でく".split()
)
_VOICE, _UNVOICE = str.maketrans("たてちと", "だでじど"), str.maketrans("だでじど", "たてちと")


class Edit(NamedTuple):
    start: int
    end: int
    replacement: str

    def applied_to(self, text: str) -> str:
        return text[: self.start] + self.replacement + text[self.end :]


class Replacement(NamedTuple):
    text: str
    stop: int  # it stands for the tokens up to here, which may include one whose sound had to change


def inflect_like(tokens: Sequence[Token], last: int, lemma: str, conjugation_type: str | None) -> Replacement | None:
    """`lemma` in the place of the word that ends with token `last`; None where it has no such form."""
    old, following = tokens[last], tokens[last + 1] if last + 1 < len(tokens) else None
    form = (old["conjugation_form"] or "").partition("-")[0]
    if conjugation_type in (None, NA_ADJECTIVE):
        found = _adjective_to_copula(old, following, lemma) if form else (lemma, False)
    elif (new := paradigm(lemma, conjugation_type)) is None:
        return None
    elif not form:
        found = _copula_to_adjective(following, new)
    else:
        found = _conjugate(form, old, following, new, conjugation_type)
    return Replacement(found[0], last + 1 + found[1]) if found else None


def _conjugate(form: str, old: Token, following: Token | None, new: Paradigm, kind: str) -> tuple[str, bool] | None:
    """The text, and whether it takes in the following token."""
    helper = (
        following["lemma"]
        if following and following["pos"].startswith(("助動詞", "助詞-接続助詞", "助詞-副助詞"))
        else ""
    )
    after = following["surface"] if following else ""
    if kind == "形容詞" and form in ("連用形", "語幹"):
        stem = new.continuative[:-1]
        return {"っ": new.euphonic, "く": new.continuative}.get(
            old["surface"][-1], stem + "さ" * (stem == "よ" and after == "そう")
        ), False
    if form == "連用形":
        if helper in _PAST_LIKE:
            return new.euphonic + after[0].translate(_VOICE if new.is_voiced else _UNVOICE) + after[1:], True
        is_honorific = new.continuative.endswith("い") and kind.startswith("五段-ラ")
        return (f"{new.plain[:-1]}り" if is_honorific and helper != "ます" else new.continuative), False
    if form == "未然形":
        if helper in ("れる", "られる", "せる", "させる"):
            prefix = "ら" if helper.endswith("れる") else "さ"
            return new.passive + prefix * new.takes_ra + after.removeprefix(prefix), True
        if helper in ("ず", "ぬ", "ん"):
            is_irregular = kind == "サ行変格" and new.negative.endswith("し")
            return (f"{new.negative[:-1]}せ" if is_irregular else new.passive), False
        return new.negative, False
    by_form = {"終止形": new.plain, "連体形": new.plain, "仮定形": new.conditional, "命令形": new.imperative}
    text = {**by_form, "意志推量形": new.volitional}.get(form)
    return (text, False) if text and "融合" not in (old["conjugation_form"] or "") else None


def _adjective_to_copula(old: Token, following: Token | None, word: str) -> tuple[str, bool] | None:
    """美しい becomes 綺麗な, 綺麗だ, 綺麗に..."""
    form, after, pos = (
        old["conjugation_form"] or "",
        *((following["lemma"], following["pos"]) if following else ("", "")),
    )
    if form.startswith(("終止形", "連体形")):
        if pos.startswith(("名詞", "代名詞", "接頭辞", "形容詞", "助詞-準体助詞", "形状詞")):
            return f"{word}な", False
        return word + ("" if after in ("です", "だ", "か", "かも", "らしい", "さ") else "だ"), False
    if form == "連用形-一般":
        return (
            (f"{word}で", True) if after == "て" else (word + ("で" if after in ("ない", "は", "も") else "に"), False)
        )
    return {"連用形-促音便": (f"{word}だっ", False), "語幹-一般": (word, False)}.get(form)


def _copula_to_adjective(copula: Token | None, new: Paradigm) -> tuple[str, bool] | None:
    if copula is None or copula["pos"].startswith("補助記号") or copula["surface"] == "です":
        return new.plain, False
    text = {"な": new.plain, "だ": new.plain, "に": new.continuative, "だっ": new.euphonic}.get(copula["surface"])
    return (text, True) if text else None


def canonical_edits(sentence: Sentence) -> Iterator[Edit]:
    """For each functional expression that is not in its canonical form, the edit that makes it so."""
    for expression in sentence.get("functional_expressions", []):
        if rewritten := expression.get("rewritten"):
            start = expression["start"]
            if rewritten.startswith("な") and _ends_in_classical_suru(sentence, start):  # せねば, but しなければ
                start, rewritten = start - 1, f"し{rewritten}"
            yield Edit(start, expression["end"], rewritten)


def _ends_in_classical_suru(sentence: Sentence, end: int) -> bool:
    return any(
        t["end"] == end and t["surface"][-1] == "せ" and "サ行変格" in (t["conjugation_type"] or "")
        for t in sentence["tokens"]
    )
