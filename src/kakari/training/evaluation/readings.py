"""Score spoken readings and accent phrases against recorded ones."""

from collections import Counter
from collections.abc import Iterable

from kakari.protocol import Sentence
from kakari.text.kana import moras, sounds
from kakari.text.spans import shared_length
from kakari.training.datasets.readings import Recorded


def score_readings(pairs: Iterable[tuple[Recorded, Sentence]]) -> dict[str, float]:
    """In percent. The baseline reads each token as the dictionary spells it, but は, へ and を as they are said."""
    counts = Counter[str]()
    for recorded, sentence in pairs:
        wanted = sounds(recorded.reading)
        counts["sounds"] += len(wanted)
        counts["errors"] += edit_distance(wanted, sounds(sentence.get("reading", "")))
        counts["baseline"] += edit_distance(wanted, sounds(_by_dictionary(sentence)))
        if recorded.nuclei:
            true = Counter(_phrase(recorded.reading[a:b], nucleus) for (a, b), nucleus in recorded.nuclei.items())
            found = Counter(_phrase(one["reading"], one["nucleus"]) for one in sentence.get("accent_phrases", []))
            counts["right"] += 2 * (true & found).total()
            counts["phrases"] += true.total() + found.total()
    ratios = {
        "kana_error_rate": ("errors", "sounds"),
        "dictionary_kana_error_rate": ("baseline", "sounds"),
        "accent_phrase_f1": ("right", "phrases"),
    }
    return {
        name: round(100 * counts[part] / counts[whole], 2) for name, (part, whole) in ratios.items() if counts[whole]
    }


def edit_distance(first: str, second: str) -> int:
    shared = shared_length(first, second)  # most readings are right, or nearly
    first, second = first[shared:], second[shared:]
    row = list(range(len(second) + 1))
    for count, letter in enumerate(first, 1):
        above, row = row, [count]
        for place, other in enumerate(second):
            row.append(min(above[place + 1] + 1, row[-1] + 1, above[place] + (letter != other)))
    return row[-1]


def _phrase(reading: str, nucleus: int) -> tuple[str, int]:
    return sounds(reading), nucleus if nucleus < len(moras(reading)) else 0


def _by_dictionary(sentence: Sentence) -> str:
    particles = {"は": "ワ", "へ": "エ"}
    tokens = sentence.get("tokens", [])
    return "".join(particles.get(token["surface"]) or token["kana"] or token["surface"] for token in tokens)
