"""Make each edit, validate what it changed, and keep the survivors."""

from itertools import islice
from typing import Literal

from kakari.models.paraphrase.candidates import synonym_edits
from kakari.models.parsed import BasicAnalysis
from kakari.models.synonyms.table import SynonymTable
from kakari.models.synonyms.words import VERB, content_words
from kakari.models.validation.model import Validator, changed_triples
from kakari.models.validation.texts import triples_in
from kakari.protocol import Paraphrase, Sentence
from kakari.text.inflection import Edit, canonical_edits

_FUNCTIONAL_SCORE = 0.9
_UNVALIDATED = 0.6  # in place of a validation score, where there is no evidence either way
_MOST_EDITS = 24

_Candidate = tuple[Edit, float, Literal["synonym", "functional"]]


def paraphrases_of(
    sentence: Sentence, analysis: BasicAnalysis, validator: Validator, table: SynonymTable
) -> list[Paraphrase]:
    # A plain expression differs from its canonical form only in spelling.
    styled = {expression["end"] for expression in sentence["functional_expressions"] if expression["style"] != "plain"}
    candidates: list[_Candidate] = [
        (edit, _FUNCTIONAL_SCORE, "functional") for edit in canonical_edits(sentence) if edit.end in styled
    ]
    candidates += [(edit, score, "synonym") for edit, score in islice(synonym_edits(sentence, table), _MOST_EDITS)]
    candidates = sorted(candidates, key=lambda candidate: -candidate[1])[:_MOST_EDITS]
    if not candidates:
        return []
    texts = [edit.applied_to(sentence["text"]) for edit, _, _ in candidates]
    source, *rewritten = triples_in([sentence["text"], *texts], analysis)
    verdicts = validator.judge([changed_triples(triples, source) for triples in rewritten])
    # A verb has too many senses to swap without evidence.
    verbs = {
        sentence["tokens"][first]["start"] for word, first, _ in content_words(sentence["tokens"]) if word.kind == VERB
    }
    found: list[Paraphrase] = [
        {
            "text": text,
            "start": edit.start,
            "end": edit.end,
            "replacement": edit.replacement,
            "kind": kind,
            "score": round(score * (validation["score"] or (1 if kind == "functional" else _UNVALIDATED)), 3),
        }
        for (edit, score, kind), text, validation in zip(candidates, texts, verdicts, strict=True)
        if validation["verdict"] == "ok" or (validation["verdict"] == "unknown" and edit.start not in verbs)
    ]
    return sorted(found, key=lambda paraphrase: -paraphrase["score"])
