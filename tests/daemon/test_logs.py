"""Whatever becomes of the log's reader, the daemon answers."""

import os
import pty
import re
import signal
import subprocess
from contextlib import ExitStack

import pytest
from support import KAKARI, Peer, is_running, wait_until

from kakari.daemon.logs import Outlet


@pytest.fixture
def serve(folder, light):
    """Start a daemon of one worker that logs to a descriptor, and return it with a client."""
    with ExitStack() as stack:

        def serve(log, config=""):
            (folder / "config.toml").write_text(config)
            endpoint = f"ipc://{folder}/socket"
            command = [*KAKARI, "serve", "--bind", endpoint, "--workers", "1", "--config", folder / "config.toml"]
            process = stack.enter_context(subprocess.Popen(command, stderr=log, env=os.environ | light))
            stack.callback(process.kill)
            os.close(log)
            return process, stack.enter_context(Peer(endpoint))

        yield serve


def trouble(peer, *texts):
    return [found.get("trouble") for [found] in peer.ask(op="analyze", texts=texts, stages=["trouble"])["results"]]


def read_until(descriptor, pattern):
    seen = ""
    while not (match := re.search(pattern, seen)):
        seen += os.read(descriptor, 4096).decode(errors="replace")
    return match


@pytest.mark.parametrize("opener", [os.pipe, pty.openpty])
def test_a_worker_is_replaced_after_the_log_has_closed(serve, opener):
    reader, log = opener()
    process, peer = serve(log)
    assert trouble(peer, "雨") == ["fine"]
    os.close(reader)
    os.kill(peer.ask(op="status")["workers"][0]["pid"], signal.SIGKILL)
    assert trouble(peer, "print") == ["fine"]
    wait_until(lambda: peer.ask(op="status")["counters"]["log_lines_dropped"] > 100)
    process.terminate()
    assert process.wait(30) == 0


def test_an_unread_log_holds_up_neither_the_broker_nor_a_plugin_nor_the_exit(serve):
    reader, log = os.pipe()
    process, peer = serve(log)
    assert trouble(peer, *["print"] * 30) == ["fine"] * 30
    assert trouble(peer, "raise") == [None]
    assert peer.ask(op="status")["counters"]["log_lines_dropped"] > 0
    process.terminate()
    assert process.wait(30) == 0
    os.close(reader)


def test_a_slow_load_has_the_terminal_and_no_deadline_but_ends_with_the_broker(serve, folder):
    reader, log = pty.openpty()
    process, peer = serve(log, f"deadline = 0.001\n[stages.trouble]\nload_after = '{folder}/never'")
    template, has_terminal = read_until(reader, r"loading in (\d+); terminal: (True|False)").groups()
    assert (has_terminal, peer.ask(op="status")["state"], is_running(template)) == ("True", "loading", True)
    process.kill()
    wait_until(lambda: not is_running(template))
    os.close(reader)


def test_every_line_is_written_whole_and_in_order_or_counted():
    reader, log = os.pipe()
    os.set_blocking(log, False)
    outlet = Outlet(log)
    for number in range(3000):
        outlet.write(f"{number:0999}\n")
    assert 0 < outlet.dropped_lines < 2000
    with os.fdopen(reader) as pipe:
        numbers = [int(pipe.readline()) for _ in range(3000 - outlet.dropped_lines)]
    assert numbers == sorted(set(numbers))
    os.close(log)
