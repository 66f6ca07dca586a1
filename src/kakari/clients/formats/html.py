"""One page that needs nothing else. HTML lets its closing tags go unwritten, so it can be streamed."""

from collections.abc import Iterator
from pathlib import Path

from kakari.clients.formats.picture import picture, safe
from kakari.protocol import AccentPhrase, Sentence
from kakari.text.kana import moras


def page_start() -> str:
    style = Path(__file__).with_name("page.css").read_text("utf-8")
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>kakari</title>'
    return f'<!doctype html>\n<html lang="ja">{head}<link rel="icon" href="data:,">\n<style>\n{style}</style>\n'


def as_html(sentence: Sentence) -> str:
    parts = [f"<h2>{safe(sentence['text'])}</h2>"]
    if sentence.get("bunsetsu"):
        parts.append(f'<div class="tree" tabindex="0">{picture(sentence)}</div>')
    if sentence.get("accent_phrases"):
        parts.append(f"<p>{''.join(map(_pitch, sentence['accent_phrases']))}</p>")
    parts += [f'<p class="warning">{safe(warning)}</p>' for warning in _warnings(sentence)]
    return f"<section>{''.join(parts)}</section>\n"


def _pitch(phrase: AccentPhrase) -> str:
    """A line over the high moras, with a hook where the pitch falls."""
    sounds, nucleus = moras(phrase["reading"]), phrase["nucleus"]
    rise, fall = int(nucleus != 1), nucleus or len(sounds)
    low, high, rest = ("".join(part) for part in (sounds[:rise], sounds[rise:fall], sounds[fall:]))
    line = f'<span class="high{" fall" * bool(nucleus)}">{high}</span>'
    return f'<span class="phrase{" pause" * phrase["pause"]}">{low}{line}{rest}</span>'


def _warnings(sentence: Sentence) -> Iterator[str]:
    text = sentence["text"]
    if "validation" in sentence and sentence["validation"]["verdict"] == "ill_formed":
        worst = min(sentence["validation"]["triples"], key=lambda triple: triple["score"], default=None)
        advice = f"; try {worst['suggestion']}" if worst and worst["suggestion"] else ""
        yield f"Ill-formed? {worst['noun']} {worst['case']} {worst['verb']}{advice}" if worst else "Ill-formed?"
    yield from (f"No reading: {text[span['start'] : span['end']]}" for span in sentence.get("unread", []))
    yield from (f"{error['stage'] or error['code']}: {error['message']}" for error in sentence.get("errors", []))
