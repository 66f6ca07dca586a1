"""Settings of the whole process that suit a batch. Each is put back afterwards, since the process may be the user's."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from threadpoolctl import LibController, ThreadpoolController


def blas_libraries() -> list[LibController]:
    """Those loaded so far."""
    libraries: list[LibController] = ThreadpoolController().select(user_api="blas").lib_controllers
    return libraries


@contextmanager
def one_thread(libraries: Sequence[LibController]) -> Iterator[None]:
    """On matrices this small, threads only contend. threadpoolctl's own limiter costs a tenth of a millisecond."""
    changed = [(library, threads) for library in libraries if (threads := library.num_threads) != 1]
    for library, _ in changed:
        library.set_num_threads(1)
    try:
        yield
    finally:
        for library, threads in changed:
            library.set_num_threads(threads)


@contextmanager
def collector_paused() -> Iterator[None]:
    """A batch makes tens of thousands of objects, which the cycle collector would walk again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
