"""The process that loads the stages once and forks workers, which share its memory.

It leads a process group of its own, and ends the group when the broker's socket closes.
"""

import ctypes
import fcntl
import gc
import os
import pickle
import signal
import socket
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from kakari.daemon.settings import Settings
from kakari.daemon.worker import work_until_closed
from kakari.plugins.pipeline import Pipeline
from kakari.protocol.errors import KakariError
from kakari.protocol.messages import pack


def main(control: socket.socket, settings: Settings) -> None:
    warnings: list[str] = []
    try:
        with _ending_with_the_broker(control):
            pipeline = settings.pipeline(lambda warning: warnings.append(str(warning)))
            pipeline.load(pipeline.registry.offers)
    except KakariError as error:
        control.sendall(pack({"error": error.message}))
        return
    loaded = {"stages": pipeline.registry.describe(), "models": pipeline.models, "warnings": warnings}
    control.sendall(pack({**loaded, "words": list(pipeline.whole_words.words)}))  # the broker splits the sentences
    os.dup2(1, 2)  # standard error may have been a terminal, which can close or stall; the broker's pipe cannot
    _release_free_memory()
    gc.freeze()  # or the collector would write to, and so copy, every page of objects in every worker
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # the broker notices deaths by their sockets
    while descriptors := socket.recv_fds(control, 1, 1)[1]:
        with socket.socket(fileno=descriptors[0]) as channel:
            if os.fork() == 0:
                control.close()
                _become_worker(channel, pipeline)


@contextmanager
def _ending_with_the_broker(control: socket.socket) -> Iterator[None]:
    """Nobody reads the socket while a plugin loads, or hangs. Have its closing send SIGIO, which is fatal on Linux."""
    flags = fcntl.fcntl(control, fcntl.F_GETFL)
    fcntl.fcntl(control, fcntl.F_SETOWN, -os.getpid())
    fcntl.fcntl(control, fcntl.F_SETFL, flags | os.O_ASYNC)
    try:
        yield
    finally:
        fcntl.fcntl(control, fcntl.F_SETFL, flags)


def _release_free_memory() -> None:
    """What loading used and freed would otherwise stay here for good. Only glibc needs to be asked."""
    gc.collect()
    if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
        trim(0)


def _become_worker(channel: socket.socket, pipeline: Pipeline) -> None:
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        channel.set_inheritable(False)
        work_until_closed(channel, pipeline)
    except ConnectionError:
        pass  # the broker has gone
    except BaseException as error:
        # Its message could quote the user's text.
        print(*traceback.format_tb(error.__traceback__), type(error).__name__, sep="", file=sys.stderr)
    finally:
        os._exit(0)


if __name__ == "__main__":
    try:
        with socket.socket(fileno=int(sys.argv[1])) as to_broker:
            to_broker.set_inheritable(False)
            main(to_broker, pickle.load(sys.stdin.buffer))
    except ConnectionError:
        pass
    except BaseException:
        traceback.print_exc()
    os.killpg(os.getpid(), signal.SIGKILL)
