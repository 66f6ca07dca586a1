"""Put the user's text on a terminal safely."""

_VISIBLE = {code: 0x2400 + code for code in range(0x20)} | dict.fromkeys([*range(0x7F, 0xA0), 0x2028, 0x2029], 0x2426)


def visible(text: str) -> str:
    """Show control characters as their pictures (␛), so that text cannot drive the terminal."""
    return text.translate(_VISIBLE)
