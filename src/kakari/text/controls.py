"""Characters that a terminal would obey, and the pictures that are shown for them."""

# C1 controls, Unicode's own line ends, and the marks that change the direction of writing.
HIDDEN = [*range(0x7F, 0xA0), 0x61C, 0x200E, 0x200F, *range(0x2028, 0x202F), *range(0x2066, 0x206A)]
PICTURES = {code: 0x2400 + code for code in range(0x20)} | dict.fromkeys(HIDDEN, 0x2426)
_PICTURES_BUT_LAYOUT = {code: picture for code, picture in PICTURES.items() if chr(code) not in "\n\t"}


def harmless(output: str) -> str:
    """With control characters as their pictures (␛), but for line ends and tabs."""
    return output.translate(_PICTURES_BUT_LAYOUT)
