"""Time one peer on a file of sentences, in the peers' own environment: peers.py NAME FILE."""

import json
import os
import statistics
import sys
import time
from pathlib import Path


def rate(work, lines):
    started = time.process_time()
    work(lines)
    return len(lines) / (time.process_time() - started)


def split_for_latency(lines):
    """Three fifths to warm up with, a fifth to time one by one, and a fifth to time under load."""
    fifth = len(lines) // 5
    return lines[: 3 * fifth], lines[3 * fifth : 4 * fifth], lines[4 * fifth :]


def load_ginza():
    """Without named entities, and on numpy's BLAS, which is faster than BLIS here: both in its favour."""
    import spacy
    from thinc.api import NumpyOps, set_current_ops

    set_current_ops(NumpyOps(use_blis=False))
    return spacy.load("ja_ginza", exclude=["ner"], config={"components": {"compound_splitter": {"split_mode": "C"}}})


def ginza(lines):
    started = time.perf_counter()
    nlp = load_ginza()
    figures = {
        "load": time.perf_counter() - started,
        "rate": rate(lambda lines: list(nlp.pipe(lines, batch_size=128)), lines),
    }
    alone = split_for_latency(lines)[1]
    return figures | {"latency": statistics.median(1 / rate(lambda one: nlp(one[0]), [line]) for line in alone)}


def openjtalk(lines):
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import pyopenjtalk

    pyopenjtalk.run_frontend("何を読む")
    return {"rate": rate(lambda lines: list(map(pyopenjtalk.run_frontend, lines)), lines)}


def haqumei(lines):
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    from haqumei import Haqumei

    engine = Haqumei()
    engine.run_frontend("何を読む")
    return {"rate": rate(lambda lines: list(map(engine.run_frontend, lines)), lines)}


if __name__ == "__main__":
    name, file = sys.argv[1:]
    peer = {"ginza": ginza, "openjtalk": openjtalk, "haqumei": haqumei}[name]
    print(json.dumps(peer(Path(file).read_text("utf-8").splitlines())))
