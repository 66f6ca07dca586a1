import gc

from threadpoolctl import threadpool_limits

import kakari
from kakari.plugins.runtime import blas_libraries, collector_paused, one_thread


def test_the_users_process_is_left_as_it_was():
    kakari.Analyzer().analyze("雨だ。", ["dependency"])  # loads numpy's BLAS, where it has one that can be steered
    libraries = blas_libraries()
    with threadpool_limits(2, "blas"):
        before = [library.num_threads for library in libraries]
        with one_thread(libraries), collector_paused():
            assert (gc.isenabled(), [library.num_threads for library in libraries]) == (False, [1] * len(libraries))
        assert (gc.isenabled(), [library.num_threads for library in libraries]) == (True, before)
