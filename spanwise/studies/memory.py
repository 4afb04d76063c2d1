"""How many workers this machine's memory holds. A variant on a solid model may need a gigabyte or more."""

import sys

import psutil
from distributed.system import MEMORY_LIMIT

_MARGIN = 1.5
"""Later variants may be larger than the first few."""


def _peak_bytes() -> int:
    """Return the most memory that this process has used so far."""
    if sys.platform == "win32":
        return int(psutil.Process().memory_info().peak_wset)
    import resource

    # macOS counts in bytes, and Linux in kibibytes.
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def workers_that_fit() -> int:
    """Return how many processes like this one fit in the free memory. Ask after it has evaluated some variants."""
    # Only dask's figure knows of a container's limit.
    free = min(psutil.virtual_memory().available, MEMORY_LIMIT - psutil.Process().memory_info().rss)
    return max(1, int(free / (_MARGIN * _peak_bytes())))
