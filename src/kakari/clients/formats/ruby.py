"""The text as HTML, with its furigana as ruby."""

from html import escape

from kakari.clients.formats.terminal import visible
from kakari.protocol import Sentence
from kakari.text.ruby import RUBY, word_span


def as_ruby(sentence: Sentence) -> str:
    """A line for each sentence. A reading given in 《》 has become furigana, so its notation is left out."""
    characters = [escape(character, quote=False) for character in sentence["text"]]
    furigana = sentence.get("furigana", [])
    for ruby in RUBY.finditer(sentence["text"]):
        start, end = word_span(ruby)
        if any(item["start"] < end and item["end"] > start for item in furigana):
            for position in [*range(ruby.start(), start), *range(end, ruby.end())]:
                characters[position] = ""
    for item in furigana:
        characters[item["start"]] = f"<ruby>{characters[item['start']]}"
        characters[item["end"] - 1] += f"<rt>{escape(item['reading'])}</rt></ruby>"
    return f"{visible(''.join(characters))}\n"
