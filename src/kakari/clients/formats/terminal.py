"""Keep the user's text from breaking a line or driving a terminal."""

from kakari.text.wrapping import on_one_line

# C1 controls, Unicode's own line ends, and the marks that change the direction of writing.
HIDDEN = [*range(0x7F, 0xA0), 0x61C, 0x200E, 0x200F, *range(0x2028, 0x202F), *range(0x2066, 0x206A)]
_PICTURES = {code: 0x2400 + code for code in range(0x20)} | dict.fromkeys(HIDDEN, 0x2426)
_PICTURES_BUT_LAYOUT = {code: picture for code, picture in _PICTURES.items() if chr(code) not in "\n\t"}
_RARE_LINE_ENDS = dict.fromkeys(map(ord, "\v\f\x1c\x1d\x1e\x85\u2028\u2029"), " ")


def one_line(text: str) -> str:
    """Unwrapped, and with a space for whatever else some reader takes for a line end."""
    return text if text.isprintable() else on_one_line(text).translate(_RARE_LINE_ENDS)


def visible(text: str) -> str:
    """On one line, with control characters as their pictures (␛)."""
    return on_one_line(text).translate(_PICTURES)


def harmless(output: str) -> str:
    """The same for finished output, which keeps its line ends and tabs."""
    return output.translate(_PICTURES_BUT_LAYOUT)
