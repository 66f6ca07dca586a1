"""One page that needs nothing else. HTML lets its closing tags go unwritten, so it can be streamed."""

from pathlib import Path

from kakari.clients.formats.notes import WARNINGS, layer_lines
from kakari.clients.formats.picture import picture, safe
from kakari.protocol import AccentPhrase, Sentence
from kakari.text.kana import moras


def page_head() -> str:
    style = Path(__file__).with_name("page.css").read_text("utf-8")
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>kakari</title>'
    return f'<!doctype html>\n<html lang="ja">{head}<link rel="icon" href="data:,">\n<style>\n{style}</style>\n'


def legend() -> str:
    return Path(__file__).with_name("legend.html").read_text("utf-8")


def page_start() -> str:
    return page_head() + legend()


def as_html(sentence: Sentence) -> str:
    parts = [f"<h2>{safe(sentence['text'])}</h2>"]
    if sentence.get("bunsetsu"):
        parts.append(picture(sentence))
    if sentence.get("accent_phrases"):
        parts.append(f"<p>{''.join(map(_pitch, sentence['accent_phrases']))}</p>")
    for label, line in layer_lines(sentence):
        if label != "reading":  # the pitch line has it
            parts.append(f'<p class="{"warning" if label in WARNINGS else "layer"}">{safe(f"{label}: {line}")}</p>')
    return f"<section>{''.join(parts)}</section>\n"


def _pitch(phrase: AccentPhrase) -> str:
    """A line over the high moras, with a hook where the pitch falls."""
    sounds, nucleus = moras(phrase["reading"]), phrase["nucleus"]
    rise, fall = int(nucleus != 1), nucleus or len(sounds)
    low, high, rest = ("".join(part) for part in (sounds[:rise], sounds[rise:fall], sounds[fall:]))
    line = f'<span class="high{" fall" * bool(nucleus)}">{high}</span>'
    return f'<span class="phrase{" pause" * phrase["pause"]}">{low}{line}{rest}</span>'
