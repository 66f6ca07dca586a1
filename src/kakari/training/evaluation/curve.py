"""Recall and precision in finding the ill-formed, lowest score first (the paper's 4.2)."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple


class Point(NamedTuple):
    threshold: float  # flag what scores below this
    recall: float
    precision: float


def recall_precision(scored: Iterable[tuple[float, bool]]) -> list[Point]:
    """From pairs of a score and whether the item is well formed. Equal scores are flagged together."""
    ordered = sorted(scored)
    total, found, flagged, curve = sum(not is_ok for _, is_ok in ordered), 0, 0, []
    for score, tied in groupby(ordered, key=lambda item: item[0]):
        labels = [is_ok for _, is_ok in tied]
        found, flagged = found + labels.count(False), flagged + len(labels)
        curve.append(Point(round(score + 5e-5, 5), found / max(total, 1), found / flagged))
    return curve


def eleven_points(curve: list[Point]) -> list[float]:
    return [max((point.precision for point in curve if point.recall >= step / 10), default=0) for step in range(11)]


def average_precision(scored: Iterable[tuple[float, bool]]) -> float:
    return sum(eleven_points(recall_precision(scored))) / 11
