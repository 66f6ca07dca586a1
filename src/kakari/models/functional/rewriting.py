"""What to write in an expression's place, where that cannot break the sentence."""

from collections.abc import Sequence

from kakari.models.functional.lexicon import Entry, Lexicon
from kakari.models.functional.matching import Match
from kakari.protocol import Token
from kakari.text.kana import KANJI, to_hiragana

# Only the meaning tells ほう from かた, ほか from そと, がたい from にくい, and てみる from a real 見る.
_HOMOGRAPHS = frozenset("方外難見")
_BOUND_STEMS = ("未然形", "連用形-促音便", "連用形-イ音便", "仮定形-一般")


def rewriting_of(match: Match, tokens: Sequence[Token], lexicon: Lexicon) -> str | None:
    """The canonical form as it would be conjugated here; None if it stands there already, or if in doubt."""
    entry = match.entry
    if not match.connects or entry.rewritten == entry.form or _ends_oddly(match, tokens):
        return None
    as_read = _as_read(entry, tokens[match.first : match.stop], lexicon)
    return as_read.rewritten if as_read else None


def _ends_oddly(match: Match, tokens: Sequence[Token]) -> bool:
    """Whether it ends in a stem without the ending that it needs, or takes in the particle of でねえ."""
    last, following = tokens[match.stop - 1], tokens[match.stop : match.stop + 1]
    if (last["conjugation_form"] or "").startswith(_BOUND_STEMS):
        return not any(token["pos"].startswith(("助", "形容詞-非自立可能")) for token in following)
    return last["pos"] == "助詞-終助詞" and last["surface"] == "ねえ"


def _as_read(entry: Entry, own: Sequence[Token], lexicon: Lexicon) -> Entry | None:
    """The entry of the form as it is read here, since a kanji hides its stem: て来 is てき or てこ."""
    dropped = set(KANJI.findall(entry.form)).difference(entry.rewritten)
    if not dropped:
        return entry
    if dropped & _HOMOGRAPHS:
        return None
    form = "".join(t["surface"] if dropped.isdisjoint(t["surface"]) else to_hiragana(t["kana"] or "?") for t in own)
    return next((other for other in lexicon.entries_of(form) if other.headword == entry.headword), None)
