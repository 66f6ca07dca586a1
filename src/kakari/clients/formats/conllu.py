"""CoNLL-U, with UD Japanese's keys in MISC."""

import unicodedata

from kakari.clients.formats.entities import bio_tags
from kakari.clients.formats.knp import sentence_id
from kakari.clients.formats.terminal import one_line
from kakari.protocol import Sentence, Token
from kakari.text.spans import token_edges


def as_conllu(sentence: Sentence) -> str:
    """A sentence without words gives nothing, since the format has no empty sentence."""
    if not sentence.get("ud"):
        return ""
    tokens, names = sentence["tokens"], bio_tags(sentence)
    bunsetsu_starts = set(token_edges(tokens, sentence["bunsetsu"]))
    text, rows = "", []
    for index, (token, word) in enumerate(zip(tokens, sentence["ud"], strict=True)):
        misc = [f"BunsetuBILabel={'B' if index in bunsetsu_starts else 'I'}"]
        if names[index] != "O":
            misc.append(f"NE={names[index]}")
        form = _field(token["surface"])
        text += form
        if index + 1 < len(tokens):
            if _are_apart(sentence["text"], text, token, tokens[index + 1]):
                text += " "
            else:
                misc.append("SpaceAfter=No")
        xpos = "-".join(filter(None, [token["pos"], token["conjugation_type"]])).replace(" ", "") or "_"
        columns = index + 1, form, _field(token["lemma"]), word["upos"], xpos, "_", word["head"] + 1, word["deprel"]
        rows.append("\t".join([*map(str, columns), "_", "|".join(misc)]))
    return "\n".join([f"# sent_id = {sentence_id(sentence)}", f"# text = {text}", *rows, "\n"])


def _field(text: str) -> str:
    """The format is in NFC, and has no whitespace but single spaces within a word."""
    return unicodedata.normalize("NFC", " ".join(one_line(text).split())) or "_"


def _are_apart(text: str, written: str, token: Token, following: Token) -> bool:
    """A line end in Japanese is no space. Letters that NFC would join across two words, as Hangul's, get one."""
    if token["end"] < following["start"] and len(one_line(text[token["end"] - 1 : following["start"] + 1])) > 2:
        return True
    return not unicodedata.is_normalized("NFC", written + _field(following["surface"]))
