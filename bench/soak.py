"""Many clients stream varied sentences through a private daemon that is given no peace.

Its log is closed, its workers are killed, it is reloaded, and it is killed and started again. No sentence may be lost,
doubled, reordered or failed, and memory must be flat after the first fifth.
"""

import argparse
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing, suppress
from itertools import pairwise
from pathlib import Path
from statistics import median

from daemon import KAKARI, megabytes, status
from sentences import made_up, sampled

import kakari

WORKERS = 2
RESTART_AT = 0.1  # early, so that one broker lives through all that is measured
RELOADS_AT = (0.05, 0.15, 0.45, 0.65)
MOST_GROWTH = 1.05
FAULTS = ("lost", "doubled", "reordered", "altered", "with_errors")


class Victim:
    def __init__(self, folder):
        self.endpoint = f"ipc://{folder}/socket"
        self.suffered = Counter()
        self._start()

    def _start(self):
        command = [KAKARI, "serve", "--bind", self.endpoint, "--workers", str(WORKERS)]
        self.process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
        with self.process.stderr as log:  # read until it is ready, and then closed
            for line in log:
                if '"event": "ready"' in line:
                    return
                print(line, end="", file=sys.stderr)
        sys.exit("the daemon did not start")

    def restart(self):
        self.process.kill()
        self.process.wait()
        self._start()
        self.suffered["restarts"] += 1

    def reload(self):
        before, deadline = status(self.endpoint)["counters"]["reloads"], time.monotonic() + 300
        self.process.send_signal(signal.SIGHUP)
        while status(self.endpoint)["counters"]["reloads"] == before:
            if time.monotonic() > deadline:
                sys.exit("a reload did not finish")
            time.sleep(0.2)
        self.suffered["reloads"] += 1

    def kill_a_worker(self):
        """The newest, so that another grows old enough to show a leak."""
        with suppress(ProcessLookupError, IndexError):
            os.kill(status(self.endpoint)["workers"][WORKERS - 1]["pid"], signal.SIGKILL)
            self.suffered["workers_killed"] += 1

    def close(self):
        self.process.terminate()
        self.process.wait()


class Stream:
    """One client's sentences. Each begins with its number, so that its answer can be told from any other."""

    def __init__(self, sentences):
        self.texts = [f"{number}、{sentence}" for number, sentence in enumerate(sentences)]
        self.numbers, self._faults = [], Counter()

    def run(self, endpoint, stages, stop):
        with kakari.Client(endpoint, timeout=600) as client:
            for [sentence] in client.stream(self.texts, stages, split="line"):
                self.numbers.append(number := int(sentence["text"].partition("、")[0]))
                self._faults.update(altered=sentence["text"] != self.texts[number], with_errors="errors" in sentence)
                if stop.is_set():
                    break

    def faults(self):
        distinct = len(set(self.numbers))
        return self._faults + Counter(
            lost=len(self.texts) - distinct,
            doubled=len(self.numbers) - distinct,
            reordered=sum(a > b for a, b in pairwise(self.numbers)),
        )


def harass(victim, streams, runs, given):
    """Until the runs end. Returns samples of memory for each fifth of the sentences."""
    total, deadline = sum(len(stream.texts) for stream in streams), time.monotonic() + 60 * given.minutes
    schedule = sorted([(RESTART_AT, victim.restart), *((share, victim.reload) for share in RELOADS_AT)])
    memory = [[] for _ in range(5)]
    while wait(runs, given.kill_every).not_done and time.monotonic() < deadline:
        done = sum(len(stream.numbers) for stream in streams) / total
        memory[min(int(5 * done), 4)].append(megabytes(victim.process.pid))
        if schedule and done >= schedule[0][0]:
            schedule.pop(0)[1]()
        else:
            victim.kill_a_worker()
    return memory


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", nargs="*", type=Path, help="files of Japanese text; without any, it is made up")
    parser.add_argument("--clients", type=int, default=16)
    parser.add_argument("--sentences", type=int, default=500_000)
    parser.add_argument("--kill-every", type=float, default=3, metavar="SECONDS")
    parser.add_argument("--minutes", type=float, default=120, help="give up after this long")
    parser.add_argument("--stages", nargs="*", help="in place of the default ones")
    given = parser.parse_args()
    sentences = sampled(given.text, given.sentences) if given.text else made_up(given.sentences)
    streams = [Stream(sentences[first :: given.clients]) for first in range(given.clients)]
    started, stop = time.monotonic(), threading.Event()
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Victim(folder)) as victim,
        ThreadPoolExecutor(given.clients) as pool,
    ):
        runs = [pool.submit(stream.run, victim.endpoint, given.stages, stop) for stream in streams]
        try:
            memory = harass(victim, streams, runs, given)
        finally:
            stop.set()
        dropped = status(victim.endpoint)["counters"]["log_lines_dropped"]
    faults = sum((stream.faults() for stream in streams), Counter())
    by_fifth = [round(median(samples)) if samples else None for samples in memory]
    report = {"sentences": len(sentences), "seconds": round(time.monotonic() - started), **victim.suffered}
    report |= {"log_lines_dropped": dropped, **{name: faults[name] for name in FAULTS}, "megabytes_by_fifth": by_fifth}
    print(json.dumps(report, indent=1))
    for run in runs:
        run.result()
    if faults:
        sys.exit("failed: some sentences did not come back once, whole and in order")
    if not (all(by_fifth[1:]) and victim.suffered["workers_killed"] and victim.suffered["reloads"] == len(RELOADS_AT)):
        sys.exit("too short to judge: give more --sentences, or a shorter --kill-every")
    if max(by_fifth[2:]) > MOST_GROWTH * by_fifth[1]:
        sys.exit("failed: memory grew after the first fifth")


if __name__ == "__main__":
    main()
