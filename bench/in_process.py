"""Time kakari from text to JSON, in a fresh process so that no cache has seen the text: in_process.py FILE [STAGES]."""

import json
import sys
import time
from collections import Counter
from pathlib import Path

from peers import rate

from kakari.clients.formats.data import as_json
from kakari.clients.local import Analyzer
from kakari.plugins.pipeline import Pipeline


def time_stages(seconds):
    run_stage = Pipeline._run_stage

    def timed(pipeline, offer, batch):
        started = time.process_time()
        run_stage(pipeline, offer, batch)
        seconds[offer.stage.name] += time.process_time() - started

    Pipeline._run_stage = timed


def main(file, stage=None):
    lines, seconds = Path(file).read_text("utf-8").splitlines(), Counter()
    if stage == "fugashi":
        import fugashi

        tagger = fugashi.Tagger()
        return {"rate": rate(lambda lines: list(map(tagger.parse, lines)), lines)}
    analyzer, stages = Analyzer(), stage and stage.split(",")
    analyzer.analyze("何をzorbleする", stages)
    time_stages(seconds)
    found = rate(lambda lines: [len(as_json(s)) for [s] in analyzer.stream(lines, stages, split="line")], lines)
    return {"rate": found, **{name: 1e6 * total / len(lines) for name, total in seconds.items()}}


if __name__ == "__main__":
    print(json.dumps(main(*sys.argv[1:])))
