"""The two ways to judge a context: the paper's similar examples, and the features of the learned scorer."""

from functools import lru_cache

from kakari.models.functional.matching import Context


def similarity_keys(context: Context) -> list[str]:
    """Keys that similar examples share, each stricter than the one before (the paper's 4.2)."""
    coarse = f"{context.canonical}|{_major(context.left_pos)}|{_major(context.right_pos)}"
    fine = f"{coarse}|{context.left_pos}|{context.left_form}|{context.right_pos}"
    return [coarse, fine, f"{fine}|{morpheme_pattern(context.morphemes)}"]


@lru_cache(maxsize=2**10)
def morpheme_pattern(morphemes: str) -> str:
    """A form's own parts of speech, less what derivation adds: an inserted particle, or ます."""
    kept = [pos for pos in morphemes.split() if not pos.startswith(("助詞-係助詞", "助詞-副助詞", "助動詞"))]
    return " ".join(pos if pos.startswith("助詞") else _major(pos) for pos in kept)


def scorer_features(context: Context) -> list[str]:
    """The names of the scorer's binary features. Models store their keys, so no name may change."""
    general = [f"connects {context.connects}", f"form {context.form}", f"canonical {context.canonical}"]
    owned = _owned_features(context)
    return general + [f"{owner}|{name}" for owner in vector_owners(context) for name in owned]


def _owned_features(context: Context) -> list[str]:
    """Those that count for the headword and again for its whole type, which covers headwords with no example."""
    left = _major(context.left_pos)
    return [
        "",
        f"connects {context.connects}",
        f"own {morpheme_pattern(context.morphemes)}",
        f"kanji {max(context.form) >= '一'}",
        f"left {left} {context.left_form}",
        f"left pos {context.left_pos}",
        f"left lemma {context.left_lemma}",
        f"right {_major(context.right_pos)}",
        f"right pos {context.right_pos}",
        f"right lemma {context.right_lemma}",
        f"sides {left} {context.right_lemma == '、'}",
        f"earlier {context.earlier_particle}",
    ]


def vector_owners(context: Context) -> tuple[str, str]:
    """Who holds weights, both for features and for the neighbours' word vectors."""
    return context.headword, context.type


def _major(pos: str) -> str:
    return pos.partition("-")[0]
