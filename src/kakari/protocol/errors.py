"""The failures that users see. Each carries one of the wire's codes."""

from typing import Literal

Code = Literal[
    "bad_request",
    "unsupported_version",
    "unknown_stage",
    "too_long",
    "overloaded",
    "timeout",
    "stage_failed",
    "shutting_down",
    "cancelled",
    "unreachable",
]


class KakariError(Exception):
    """A failure, with a `code` for programs and a `message` for people."""

    def __init__(self, code: Code, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message


class InputError(KakariError):
    """A file of the user's cannot be read or used."""

    def __init__(self, message: str) -> None:
        super().__init__("bad_request", message)
        self.args = (message,)  # what pickle rebuilds it from


class SetupError(KakariError):
    """The settings, plugins or models do not make a working pipeline."""

    def __init__(self, message: str) -> None:
        super().__init__("stage_failed", message)
        self.args = (message,)


def unknown_name(kind: str, name: str, choices: list[str]) -> str:
    """Word the complaint about a misspelt name: the likeliest meaning, then all the choices."""
    from difflib import get_close_matches  # slow to import, and rarely needed

    name = name[:80]
    guess = "".join(f" Did you mean {match!r}?" for match in get_close_matches(name, choices, n=1))
    return f"unknown {kind} {name!r}.{guess} Choices: {', '.join(choices) or 'none'}"
