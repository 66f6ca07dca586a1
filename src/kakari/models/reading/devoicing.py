"""Tokyo speech whispers an i or u between voiceless consonants, and that of a final です or ます."""

from collections.abc import Sequence

from kakari.protocol import AccentPhrase
from kakari.text.phonemes import phonemes

_VOICELESS = frozenset("k ky s sh t ty ch ts h hy f p py".split())
_FRICATIVES = frozenset("s sh h hy f".split())


def mark_devoiced(phrases: Sequence[AccentPhrase], is_question: bool) -> None:
    """Give each phrase its `devoiced`. Never the nucleus, nor two moras in a row, nor one between two fricatives."""
    sounds = [phonemes(phrase["reading"]) for phrase in phrases]
    was_devoiced = False
    for index, (phrase, own) in enumerate(zip(phrases, sounds, strict=True)):
        is_last = index == len(phrases) - 1
        runs_on = not (is_last or phrase["pause"])
        following = [mora[0] for mora in [*own[1:], *(sounds[index + 1][:1] if runs_on else [])]]
        phrase["devoiced"] = []
        for number, mora in enumerate(own, 1):
            if number <= len(following):
                after = following[number - 1]
                is_due = after in _VOICELESS and not (mora[0] in _FRICATIVES and after in _FRICATIVES)
            else:
                is_due = phrase["reading"].endswith(("デス", "マス")) and not (is_last and is_question)
            may_whisper = len(mora) == 2 and mora[0] in _VOICELESS and mora[1] in "iu"
            was_devoiced = is_due and may_whisper and not was_devoiced and number != phrase["nucleus"]
            phrase["devoiced"] += [number] * was_devoiced
