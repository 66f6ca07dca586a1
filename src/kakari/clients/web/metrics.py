"""Prometheus' text format."""

from collections import Counter
from collections.abc import Iterator, Mapping

from kakari.protocol.messages import Message


def exposition(responses: Counter[tuple[str, int]], seconds: float, status: Message | None) -> Iterator[str]:
    """`status` is None if the daemon does not answer, and has no counters if there is no daemon."""
    yield from _metric("up", "gauge", {"": status is not None})
    labelled = {f'{{route="{route}",status="{code}"}}': count for (route, code), count in sorted(responses.items())}
    yield from _metric("http_responses_total", "counter", labelled)
    yield from _metric("http_seconds_total", "counter", {"": seconds})
    if status and "counters" in status:
        counters = dict(status["counters"])
        yield from _metric("workers", "gauge", {"": len(status["workers"])})
        yield from _metric("queued", "gauge", {"": counters.pop("queued")})
        for name, count in counters.items():
            yield from _metric(f"{name}_total", "counter", {"": count})
        quantiles = {f'{{quantile="0.{rank[1:]}"}}': value / 1000 for rank, value in status["latency_ms"].items()}
        yield from _metric("latency_seconds", "summary", quantiles)


def _metric(name: str, kind: str, samples: Mapping[str, float]) -> Iterator[str]:
    yield f"# TYPE kakari_{name} {kind}\n"
    yield from (f"kakari_{name}{labels} {value + 0}\n" for labels, value in samples.items())
