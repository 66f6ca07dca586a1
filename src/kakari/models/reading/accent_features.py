"""The features that place accent phrases' boundaries and nuclei."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise

from kakari.models.morphology.tokenizer import Entry
from kakari.models.reading.accent_rules import WEAK_MORAS, combined_accent, own_accent
from kakari.models.reading.words import Spoken
from kakari.protocol import Bunsetsu
from kakari.text.kana import moras

_EDGE = Entry("", "edge", *[""] * 8)


def joints_of(bunsetsu: Sequence[Bunsetsu]) -> dict[int, str]:
    """At each bunsetsu's start: how far the one before reaches, and by what relation."""
    return {
        unit["start"]: f"{min(before['head'] - index, 2)} {before['relation'][0]}"
        for index, (before, unit) in enumerate(pairwise(bunsetsu))
    }


def boundary_features(words: Sequence[Spoken], joints: Mapping[int, str]) -> Iterator[list[str]]:
    """For each word but the first: whether a phrase starts with it."""
    entries = [_EDGE, *(word.entry for word in words), _EDGE]
    shapes = [f"{min(length, 6)} {bool(accent)}" for length, accent in map(own_accent, entries)]
    since_joint: list[Entry] = []
    for index in range(1, len(words)):
        earlier, before, own, after = entries[index - 1 : index + 3]
        since_joint = [*since_joint[-5:], before]
        joint = joints.get(words[index].start, "inside") if words[index].start != words[index - 1].start else "same"
        pair, is_accented = f"{before.pos} {own.pos}", bool(combined_accent(since_joint))
        length = min(sum(own_accent(entry)[0] for entry in since_joint), 9)
        names = [
            joint,
            f"{joint} {pair}",
            f"{joint} {own.lemma}",
            f"{joint} < {before.surface}",
            f"{before.surface} {own.lemma}",
        ]
        names += [
            f"{before.pos} {own.lemma}",
            f"{before.surface} {own.pos}",
            f"{own.pos} {after.pos}",
            f"{own.lemma} > {after.surface}",
        ]
        names += [f"{earlier.pos[:2]} {pair}", f"{pair} {after.pos[:2]}", f"{before.conjugation_form} {own.pos}"]
        names += [
            f"{pair} {shapes[index]}",
            f"{pair} > {shapes[index + 1]}",
            f"{before.pos[:2]} {own.pos[:2]} {own.combination} {own.origin}",
        ]
        names += [
            f"{is_accented} {joint} {own.pos}",
            f"{is_accented} {own.lemma}",
            f"{is_accented} {joint} {shapes[index + 1]}",
        ]
        names += [f"{length} {joint} {own.pos[:2]}", f"{earlier.lemma} {before.surface} {own.pos[:2]}"]
        yield names
        if joint not in ("inside", "same"):
            since_joint = []


def nucleus_options(entries: Sequence[Entry]) -> dict[int, list[str]]:
    """The features of each likely nucleus. A fall after the last mora cannot be heard, so it counts as none: 0."""
    sounds = [mora for entry in entries for mora in moras(entry.pronunciation)]
    accents = list(map(own_accent, entries))
    starts = list(accumulate((length for length, _ in accents), initial=0))
    by_rule = _audible(combined_accent(entries), sounds)
    first_lexical = next((start + accent for start, (_, accent) in zip(starts, accents, strict=False) if accent), 0)
    head = next((entry for entry in reversed(entries) if not entry.pos.startswith("助")), entries[0])
    pattern = " ".join(entry.surface if entry.pos.startswith("助") else entry.pos[:2] for entry in entries)
    whole = "".join(entry.surface for entry in entries)

    options = {
        0: [
            f"flat {name}"
            for name in (pattern, head.lemma, f"{head.pos} {head.combination}", f"{len(sounds)} {head.pos}")
        ]
    }
    options[0] += [f"flat {first_lexical > 0} {entries[-1].surface}", f"flat {entries[0].lemma} first"]
    for index, (entry, start, (length, accent)) in enumerate(zip(entries, starts, accents, strict=False)):
        before, after = (
            entries[index - 1] if index else _EDGE,
            entries[index + 1] if index + 1 < len(entries) else _EDGE,
        )
        listed = entry.accent.split(",")
        for place in range(1, length + 1):
            is_likely = place in (1, accent) or place >= length - 2 or str(place) in listed or start + place == by_rule
            if is_likely and _audible(start + place, sounds) == start + place:
                role = f"{place == accent} {str(place) in listed} {place == 1} {min(length - place, 3)}"
                names = [
                    f"{entry.pronunciation} {entry.lemma} {place}",
                    f"{role} {entry.pos} {entry.combination} {index > 0}",
                ]
                names += [f"{role} {entry.pos[:2]} > {after.surface}", f"{role} > {after.pos} {after.combination}"]
                names += [f"{role} < {before.pos} {entry.pos[:2]}", f"{entry.surface} {place} > {after.surface}"]
                names += [
                    f"{entry.surface} {place} < {before.pos[:2]} {0 < first_lexical <= start}",
                    f"{role} {entry is head} {pattern}",
                ]
                names += [
                    f"{role} {entry.conjugation_form} {accent > 0} {after.lemma}",
                    f"{role} {entry is head} {start + place == first_lexical}",
                ]
                names += [
                    f"{sounds[start + place - 1]} {sounds[start + place] in WEAK_MORAS}",
                    f"{role} {length} {entry.origin} {entry.pos[:7]}",
                ]
                options[start + place] = names
    for nucleus, names in options.items():
        agreement = f"rule {nucleus == by_rule} {nucleus > 0}"
        names += [
            agreement,
            f"{agreement} {pattern}",
            f"{agreement} {head.pos} {head.combination}",
            f"{whole} {nucleus}",
        ]
    return options


def _audible(nucleus: int, sounds: Sequence[str]) -> int:
    while 1 < nucleus <= len(sounds) and sounds[nucleus - 1] in WEAK_MORAS:
        nucleus -= 1
    return nucleus if nucleus < len(sounds) else 0
