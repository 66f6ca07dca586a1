"""A daemon of the benchmark's own, on a private socket."""

import subprocess
import sys
import tempfile
import time
from contextlib import closing, contextmanager
from pathlib import Path

from kakari.clients.connection import Connection

KAKARI = str(Path(sys.executable).with_name("kakari"))


def status(endpoint):
    with closing(Connection(endpoint)) as connection:
        return connection.submit({"op": "status"}).result()


@contextmanager
def running_daemon(workers):
    """Yields its endpoint and its process id."""
    with tempfile.TemporaryDirectory() as folder:
        endpoint = f"ipc://{folder}/socket"
        command = [KAKARI, "serve", "--bind", endpoint, "--workers", str(workers), "--log-level", "error"]
        with subprocess.Popen(command) as process:
            try:
                while process.poll() is None and not Path(folder, "socket").exists():
                    time.sleep(0.1)
                while len(status(endpoint)["workers"]) < workers:
                    time.sleep(0.1)
                yield endpoint, process.pid
            finally:
                process.terminate()


def megabytes(pid):
    """The PSS of a process and all below it. Linux only."""
    try:
        own = int(Path(f"/proc/{pid}/smaps_rollup").read_text().split("Pss:")[1].split()[0]) / 1000
    except (OSError, IndexError):
        return 0  # it has just been killed
    children = subprocess.run(["pgrep", "-P", str(pid)], capture_output=True, check=False).stdout.split()
    return own + sum(megabytes(int(child)) for child in children)
