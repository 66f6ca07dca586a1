"""Share the process's file descriptors between its clients and its own needs.

libzmq accepts connections in a thread of its own, with no limit, and on ipc it aborts the process when none is left.
"""

from contextlib import suppress
from typing import NamedTuple

_LIMITS_TO_TRY = (1 << 20, 10_240)  # macOS refuses the first, whatever the hard limit says
_OWN_NEEDS = 32  # the event loops, libzmq's own, and a reload; each worker adds two
_UNSEEN_CONNECTIONS = 1_100  # libzmq stops accepting once 1,000 of its reports to us are unread
_AMPLE_LIMIT = 4_096
_PER_RELAYED_CLIENT = 3


class Allowance(NamedTuple):
    first_reserved: int  # a connection that is given this descriptor, or a higher one, is closed
    relayed_clients: int | None = None  # how many may connect, where we must accept them ourselves


def raise_limit() -> int:
    """Raise the soft limit on open files as far as is allowed, and return it."""
    import resource  # not on Windows

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY:
        return _LIMITS_TO_TRY[0]
    for wanted in _LIMITS_TO_TRY:
        limit = max(soft, wanted if hard == resource.RLIM_INFINITY else min(wanted, hard))
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (limit, hard))
            return limit
    return soft


def allowance(limit: int, workers: int, is_ipc: bool) -> Allowance:
    spare = limit - _OWN_NEEDS - 2 * workers
    if not is_ipc:
        return Allowance(max(spare - limit // 16, limit // 2))  # a rush may overshoot, which on TCP only delays us
    if limit >= _AMPLE_LIMIT:
        return Allowance(spare - _UNSEEN_CONNECTIONS)
    return Allowance(limit, max(1, spare // _PER_RELAYED_CLIENT))
