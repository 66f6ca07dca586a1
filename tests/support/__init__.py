"""Real processes and sockets for the tests."""

import json
import os
import signal
import subprocess
import sys
import tarfile
import time
from importlib.util import find_spec
from pathlib import Path

import msgpack
import pytest
import zmq

KAKARI = [sys.executable, "-m", "kakari"]
FIXTURES = Path(__file__).parent.parent / "fixtures"
REPOSITORY = FIXTURES.parent.parent

needs_torch = pytest.mark.skipif(not find_spec("torch"), reason="needs the train extra")


def run(*arguments, stdin="", env=None, cwd=None):
    data = stdin.encode() if isinstance(stdin, str) else stdin
    command = [*KAKARI, *map(str, arguments)]
    done = subprocess.run(command, input=data, capture_output=True, env=os.environ | (env or {}), cwd=cwd)
    done.out, done.err = done.stdout.decode(errors="replace"), done.stderr.decode()
    return done


def json_lines(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def wait_until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return result


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return bool(state) and not state.startswith("Z")


def install_plugin(folder, name, source):
    """Lay a package out as pip would, and return the environment that finds it."""
    metadata = folder / f"{name}-1.0.dist-info"
    metadata.mkdir(parents=True)
    (metadata / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.0\n")
    (metadata / "entry_points.txt").write_text(f"[kakari]\n{name} = {name}\n")
    (folder / f"{name}.py").write_text(source)
    return {"PYTHONPATH": str(folder)}


def released_files(folder):
    """Fill `folder` with models, a config, labels and half-finished jobs, as the released kakari wrote them."""
    with tarfile.open(FIXTURES / "released/stored.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return folder


def rounded(value):
    """Scores may differ in their last digit between batches."""
    if isinstance(value, dict):
        return {key: rounded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [rounded(item) for item in value]
    return pytest.approx(value, abs=0.0011) if isinstance(value, float) else value


def texts_of(sentence, spans):
    return [sentence["text"][span["start"] : span["end"]] for span in spans]


class Peer:
    """A client made of zmq and msgpack alone."""

    def __init__(self, endpoint, kind=zmq.DEALER, **options):
        self.socket = zmq.Context.instance().socket(kind)
        for name, value in {"linger": 0, "rcvtimeo": 60_000, **options}.items():
            setattr(self.socket, name, value)
        self.socket.connect(endpoint)

    def send(self, **request):
        self.socket.send(msgpack.packb({"v": 1, "id": 1, **request}))

    def receive(self):
        return msgpack.unpackb(self.socket.recv())

    def ask(self, **request):
        self.send(**request)
        return self.receive()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()


class Daemon:
    def __init__(self, folder, *arguments, endpoint=None, env=None, config="", before=None):
        """`before` is a shell command to run first, such as `ulimit`."""
        self.config, self._log = folder / "config.toml", folder / f"log-{time.monotonic_ns()}"
        self.config.write_text(config)
        bind = [] if endpoint == "default" else ["--bind", endpoint or f"ipc://{folder}/socket"]
        command = [*KAKARI, "serve", *bind, "--workers", "2", "--config", self.config, *map(str, arguments)]
        command = ["sh", "-c", f'{before} && exec "$@"', "sh", *command] if before else command
        with self._log.open("w") as log:
            self.process = subprocess.Popen(command, stderr=log, env=os.environ | (env or {}))
        wait_until(lambda: self.events("ready") or self.process.poll() is not None, 60)
        assert self.events("ready"), self.log
        self.endpoint = self.events("ready")[0]["endpoint"]

    @property
    def log(self):
        return self._log.read_text()

    def events(self, name):
        lines = [json.loads(line) for line in self.log.split("\n")[:-1] if line.startswith("{")]
        return [line for line in lines if line["event"] == name]

    def status(self):
        with Peer(self.endpoint) as peer:
            return peer.ask(op="status")

    def worker_pids(self, count=2):
        workers = wait_until(lambda: len(found := self.status()["workers"]) == count and found)
        return [worker["pid"] for worker in workers]

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        return self.process.wait(30)
