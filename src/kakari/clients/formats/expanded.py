"""Ageishi and Miura's expansion: each content word with its best synonym, as {送付した, 郵送した}."""

from kakari.clients.formats.terminal import one_line
from kakari.protocol import Sentence
from kakari.text.inflection import inflect_like

_ESCAPES = str.maketrans({"{": r"\{", "}": r"\}", "\\": r"\\"})


def as_expanded(sentence: Sentence) -> str:
    text, tokens = sentence["text"], sentence.get("tokens", [])
    ending_at = {token["end"]: index for index, token in enumerate(tokens)}
    parts, written = [], 0
    for word in sentence.get("synonyms", []):
        last = ending_at[word["end"]]
        options = (inflect_like(tokens, last, c["lemma"], c.get("conjugation_type")) for c in word["candidates"])
        if word["start"] < written or (best := next(filter(None, options), None)) is None:
            continue
        stop = best.stop
        while tokens[last]["conjugation_form"] and stop < len(tokens) and tokens[stop]["pos"] == "助動詞":
            stop += 1
        end = tokens[stop - 1]["end"]
        pair = text[word["start"] : end], best.text + text[tokens[best.stop - 1]["end"] : end]
        parts += [text[written : word["start"]].translate(_ESCAPES), "{" + ", ".join(pair) + "}"]
        written = end
    return one_line("".join([*parts, text[written:].translate(_ESCAPES)])) + "\n"
