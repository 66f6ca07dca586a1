"""Keep the user's text from breaking a line or driving a terminal."""

from kakari.text.controls import PICTURES
from kakari.text.wrapping import on_one_line

_RARE_LINE_ENDS = dict.fromkeys(map(ord, "\v\f\x1c\x1d\x1e\x85\u2028\u2029"), " ")


def one_line(text: str) -> str:
    """Unwrapped, and with a space for whatever else some reader takes for a line end."""
    return text if text.isprintable() else on_one_line(text).translate(_RARE_LINE_ENDS)


def visible(text: str) -> str:
    """On one line, with control characters as their pictures (␛)."""
    return on_one_line(text).translate(PICTURES)
