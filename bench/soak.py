"""Many clients stream numbered sentences through a private daemon while its workers are killed."""

import argparse
import json
import os
import signal
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import pairwise

from daemon import megabytes, running_daemon, status

import kakari

SENTENCES = ["箱を倉庫へ運んだ。", "犬と猫が庭で遊んでいる。", "会議について、部長は何も言わなかった。", "雨が降った。"]


def run_client(endpoint, count, stages, deadline):
    texts, numbers, errors = (f"{number}番の{SENTENCES[number % len(SENTENCES)]}" for number in range(count)), [], 0
    with kakari.Client(endpoint, timeout=600) as client:
        for [sentence] in client.stream(texts, stages, split="line"):
            numbers.append(int(sentence["text"].partition("番")[0]))
            errors += "errors" in sentence
            if time.monotonic() > deadline:
                break
    lost, duplicated = count - len(set(numbers)), len(numbers) - len(set(numbers))
    return Counter(
        lost=lost, duplicated=duplicated, reordered=sum(a > b for a, b in pairwise(numbers)), with_errors=errors
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, default=16)
    parser.add_argument("--sentences", type=int, default=500_000)
    parser.add_argument("--kill-every", type=float, default=3, metavar="SECONDS")
    parser.add_argument("--minutes", type=float, default=30, help="give up after this long")
    parser.add_argument("--stages", nargs="*", default=["dependency"])
    given = parser.parse_args()
    share, started, memory = given.sentences // given.clients, time.monotonic(), []
    with running_daemon(workers=2) as (endpoint, pid), ThreadPoolExecutor(given.clients) as pool:
        runs = [
            pool.submit(run_client, endpoint, share, given.stages, started + 60 * given.minutes)
            for _ in range(given.clients)
        ]
        while time.sleep(given.kill_every) or not all(run.done() for run in runs):
            memory.append(megabytes(pid))
            with suppress(ProcessLookupError, IndexError):
                os.kill(status(endpoint)["workers"][0]["pid"], signal.SIGKILL)  # the oldest, so that their ages compare
        faults = {
            name: sum(run.result()[name] for run in runs) for name in ("lost", "duplicated", "reordered", "with_errors")
        }
        deaths = status(endpoint)["counters"]["worker_deaths"]
    tenth = len(memory) // 10 + 1
    first, last = (round(max(part, default=0)) for part in (memory[:tenth], memory[-tenth:]))
    report = {
        "sentences": share * given.clients,
        "seconds": round(time.monotonic() - started),
        "workers_killed": deaths,
    }
    print(json.dumps({**report, **faults, "megabytes_at_start": first, "megabytes_at_end": last}, indent=1))
    sys.exit(any(faults.values()) or last > 1.1 * first)


if __name__ == "__main__":
    main()
