"""Run kakari and its peers in turn on the same sentences, and print medians and ratios."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median, quantiles

from daemon import KAKARI, megabytes, running_daemon
from peers import split_for_latency

import kakari

HERE = Path(__file__).parent
ONE_THREAD = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def measured(python, script, *arguments):
    output = subprocess.run([python, HERE / script, *arguments], capture_output=True, check=True, env=ONE_THREAD).stdout
    return json.loads(output.splitlines()[-1])


def seconds(*command, stdin=b""):
    started = time.perf_counter()
    subprocess.run(command, input=stdin, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - started


def latencies(client, lines):
    found = []
    for line in lines:
        started = time.perf_counter()
        client.analyze(line)
        found.append(time.perf_counter() - started)
    return found


def through_daemon(file, lines):
    """Each measurement gets a new daemon, whose caches have not seen the text."""
    one, figures = "文".encode(), {}
    with running_daemon(2) as (endpoint, pid):
        start = min(seconds(KAKARI, "--connect", endpoint, stdin=one) for _ in range(3))
        figures["start"], figures["bulk"] = start, len(lines) / (seconds(KAKARI, "--connect", endpoint, file) - start)
        figures["two workers"] = megabytes(pid)
    with running_daemon(3) as (endpoint, pid):
        seconds(KAKARI, "--connect", endpoint, file)
        figures["further worker"] = megabytes(pid) - figures["two workers"]
    with running_daemon(2) as (endpoint, _), kakari.Client(endpoint) as client:
        earlier, alone, under_load = split_for_latency(lines)
        list(client.stream(earlier))  # a daemon is measured in service, on sentences that it has not seen
        figures["latency"] = median(latencies(client, alone))
        with subprocess.Popen([KAKARI, "--connect", endpoint, *[file] * 100], stdout=subprocess.DEVNULL) as bulk:
            time.sleep(1)
            figures["loaded latency"] = quantiles(latencies(client, under_load), n=100)[-1]
            bulk.kill()
    local = seconds(KAKARI, "--local", stdin=one)
    figures |= {"local start": local, "local bulk": len(lines) / (seconds(KAKARI, "--local", file) - local)}
    return figures | {"bare start": min(seconds(sys.executable, "-c", "import zmq, msgpack") for _ in range(3))}


def one_round(file, lines, peers_python):
    runs = {name: measured(peers_python, "peers.py", name, file) for name in ("ginza", "openjtalk", "haqumei")}
    runs |= {
        name: measured(sys.executable, "in_process.py", file, name)
        for name in ("fugashi", "dependency", "reading", "ud,entities")
    }
    runs |= {"default": measured(sys.executable, "in_process.py", file), "daemon": through_daemon(file, lines)}
    return {f"{name} {key}": value for name, figures in runs.items() for key, value in figures.items()}


def report(m):
    for title, ours, theirs, unit, scale in [
        ("dependency / GiNZA", "dependency rate", "ginza rate", "sentences/s", 1),
        ("default stages / GiNZA", "default rate", "ginza rate", "sentences/s", 1),
        ("ud and entities / GiNZA", "ud,entities rate", "ginza rate", "sentences/s", 1),
        ("reading / pyopenjtalk-plus", "reading rate", "openjtalk rate", "sentences/s", 1),
        ("reading / haqumei", "reading rate", "haqumei rate", "sentences/s", 1),
        ("dependency / bare fugashi", "dependency rate", "fugashi rate", "sentences/s", 1),
        ("one sentence, daemon / GiNZA", "daemon latency", "ginza latency", "ms", 1000),
        ("p99 under load / median", "daemon loaded latency", "daemon latency", "ms", 1000),
        ("two workers / in process", "daemon bulk", "daemon local bulk", "sentences/s", 1),
        ("start with a daemon / bare Python", "daemon start", "daemon bare start", "ms", 1000),
        ("start without one / GiNZA's load", "daemon local start", "ginza load", "ms", 1000),
    ]:
        print(f"{title:36}{scale * m[ours]:9.1f}{scale * m[theirs]:9.1f} {unit:12}{m[ours] / m[theirs]:6.2f}x")
    print(f"PSS: {m['daemon two workers']:.0f} MB with two workers, {m['daemon further worker']:.0f} MB for a third")
    stages = {key.split()[1]: value for key, value in m.items() if key.startswith("default") and key != "default rate"}
    print("µs a sentence:", ", ".join(f"{name} {value:.0f}" for name, value in stages.items()))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", type=Path, help="one sentence a line; repeats are dropped")
    parser.add_argument("peers_python", help="an interpreter that has GiNZA, pyopenjtalk-plus and haqumei")
    parser.add_argument("--rounds", type=int, default=5)
    given = parser.parse_args()
    lines = list(dict.fromkeys(filter(str.strip, given.text.read_text("utf-8").splitlines())))
    if len(lines) < 10:
        parser.error(f"{given.text} has fewer than ten sentences; a thousand or more give steady figures")
    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as file:
        print(*lines, sep="\n", file=file, flush=True)
        rounds = [one_round(file.name, lines, given.peers_python) for _ in range(given.rounds)]
    report({key: median(figures[key] for figures in rounds) for key in rounds[0]})


if __name__ == "__main__":
    main()
