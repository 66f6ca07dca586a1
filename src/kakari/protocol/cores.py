"""How many cores this process may keep busy."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath


def usable_cores(root: Path = Path("/")) -> int:
    """Those of its affinity mask, or fewer under the CPU quota of a container or a systemd unit."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min([allowed, *(_quota(group) or allowed for group in _control_groups(root))])


def _control_groups(root: Path) -> Iterator[Path]:
    """The folders of our groups and of all above them, whose quotas bind us too."""
    with suppress(OSError):
        for line in (root / "proc/self/cgroup").read_text("utf-8", "surrogateescape").splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                group = PurePosixPath(name.lstrip("/"))
                yield from (root / "sys/fs/cgroup" / controllers / level for level in [group, *group.parents])


def _quota(group: Path) -> int | None:
    """In cores, rounded up. Version 2 writes "max" for none, and version 1 writes -1."""
    for files in ["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]:
        with suppress(OSError, ValueError):
            quota, period = (int(word) for file in files for word in (group / file).read_text().split())
            return math.ceil(quota / period) if quota > 0 else None
    return None
