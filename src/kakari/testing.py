"""Check a stage of your own, in your own tests."""

import copy
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from kakari.plugins.discovery import Offer, discover
from kakari.plugins.hooks import Annotate, Stage
from kakari.plugins.pipeline import Pipeline
from kakari.plugins.registry import Registry
from kakari.plugins.work import Draft, Work

__all__ = ["check_stage"]

_AWKWARD_TEXTS = ("", " ", "。", "象は鼻が長い。", "  ｶﾞｲﾄﾞ と 3.14 😀", "犬と猫、赤い鳥や" * 30)
_TOLERANCE = 2e-3  # the batch moves the last digit of the built-in scores


def check_stage(stage: Stage, texts: Iterable[str] = (), settings: Mapping[str, Any] | None = None) -> list[Draft]:
    """Run `stage` after what it needs, on `texts` and on some awkward ones, and return the sentences of `texts`.

    Raises `AssertionError` if it fails, gives or changes other layers than it declares, leaves a value that will not
    pack, or answers differently in another batch.
    """
    texts = list(texts)
    pipeline, batch = _pipeline_with(stage, settings or {}), [*texts, *_AWKWARD_TEXTS]

    def run(some: Sequence[str]) -> list[Draft]:
        sentences = pipeline.run(Work("analyze", (stage.name,), [{"text": t, "line": 1, "offset": 0} for t in some]))
        for sentence in sentences:
            for error in sentence.get("errors", ()):
                raise AssertionError(f"{error['stage']} failed on {sentence['text'][:40]!r}: {error['message']}")
        return sentences

    together = run(batch)
    for others in run(batch[::-1])[::-1], [run([text])[0] for text in batch]:
        for one, other in zip(together, others, strict=True):
            if not _agree(one, other):
                raise AssertionError(f"the result for {one['text'][:40]!r} depends on the batch that it is in")
    return together[: len(texts)]


def _pipeline_with(stage: Stage, settings: Mapping[str, Any]) -> Pipeline:
    """The installed stages, with this one in place of any that it would clash with."""

    def load(table: Any) -> Annotate:
        return _watching(stage, stage.load(table))

    others = [
        o for o in discover(print) if o.stage.name != stage.name and not set(o.stage.provides) & set(stage.provides)
    ]
    offer = Offer(replace(stage, load=load), stage.name, "the test")
    return Pipeline(Registry([*others, offer]), {stage.name: dict(settings)}, Path.cwd(), print)


def _watching(stage: Stage, annotate: Annotate) -> Annotate:
    def watched(sentences: list[Draft]) -> None:
        before = [
            {k: copy.deepcopy(v) for k, v in s.items() if k[0] != "_" and k not in stage.revises} for s in sentences
        ]
        annotate(list(sentences))
        for sentence, layers in zip(sentences, before, strict=True):
            for layer in (layer for layer, value in layers.items() if sentence.get(layer) != value):
                raise ValueError(f"the stage changed {layer!r}, which it does not name in `revises`")

    return watched


def _agree(one: object, other: object) -> bool:
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_agree(value, other[key]) for key, value in one.items())
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_agree, one, other))
    return abs(one - other) <= _TOLERANCE if isinstance(one, float) and isinstance(other, float) else one == other
