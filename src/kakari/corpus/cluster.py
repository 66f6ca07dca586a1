"""What it takes to run on a Dask cluster."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from distributed import Client, KilledWorker, Worker, WorkerPlugin

from kakari.corpus import sharing
from kakari.protocol.errors import KakariError


class Delivery(WorkerPlugin):
    """The scheduler hands a plugin to every worker, also to one that joins or restarts later."""

    def __init__(self, shared: sharing.SharedFile) -> None:
        self._copy, self._contents = shared.copy, sharing.contents(shared)

    def setup(self, worker: Worker) -> None:
        self._folder = Path(tempfile.mkdtemp(dir=worker.local_directory))
        for name, data in self._contents.items():
            (self._folder / name).parent.mkdir(exist_ok=True)
            (self._folder / name).write_bytes(data)
        self._contents = {}
        sharing.received[self._copy] = self._folder / self._copy.name

    def teardown(self, worker: Worker) -> None:
        sharing.received.pop(self._copy, None)
        shutil.rmtree(self._folder, ignore_errors=True)


class Cluster:
    def __init__(self, client: Client, cleanup: ExitStack) -> None:
        self.executor = client.get_executor(pure=False)
        self.threads = sum(client.nthreads().values())
        self._client, self._cleanup = client, cleanup

    def deliver(self, shared: sharing.SharedFile) -> None:
        name = f"kakari-{uuid4()}"
        self._cleanup.callback(self._withdraw, name)
        self._client.register_plugin(Delivery(shared), name)

    def _withdraw(self, name: str) -> None:
        if self._client.status == "running":
            with suppress(OSError, ValueError):  # the scheduler has gone, or never had it
                self._client.unregister_worker_plugin(name)


@contextmanager
def connect(scheduler: str) -> Iterator[Cluster]:
    try:
        client = Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise KakariError("unreachable", f"no Dask scheduler answers at {scheduler}") from error
    with client, ExitStack() as cleanup:
        try:
            yield Cluster(client, cleanup)
        except KilledWorker as error:
            cause = "every worker that was given one of the shards died, perhaps for lack of memory"
            raise KakariError("stage_failed", f"{cause}; run the command again to resume") from error
        except Exception as error:
            if client.status == "running":
                raise
            cause = f"the Dask scheduler at {scheduler} has gone"
            raise KakariError("unreachable", f"{cause}; run the command again to resume") from error
