"""What UD Japanese does today, where GSD's training split cannot teach it."""

from collections.abc import Sequence

import numpy as np

from kakari.models.core.arrays import Array
from kakari.protocol import Token


def interjections_in(tokens: Sequence[Token]) -> Array:
    """Their indices. GSD has a dozen, too few to learn from, and chat has them everywhere."""
    return np.flatnonzero([token["pos"].startswith("感動詞") for token in tokens])


def apply_conventions(tokens: Sequence[Token], interjections: Array, upos: Array, deprels: Array) -> None:
    """Change the last two, which have a string for each token."""
    is_quoted = np.append(deprels[1:] == "case", False)[interjections]  # はいと答えた
    upos[interjections], deprels[interjections[~is_quoted]] = "INTJ", "discourse"
    # The training split makes ない, ず and てる markers of a clause, and an outer subject dislocated.
    for index in np.flatnonzero(upos == "SCONJ").tolist():
        if tokens[index]["pos"].startswith("助動詞"):
            upos[index], deprels[index] = "AUX", deprels[index].replace("mark", "aux")
    deprels[deprels == "dislocated"] = "nsubj:outer"
