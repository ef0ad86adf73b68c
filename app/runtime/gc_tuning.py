"""Settings of the server's process that keep the event loop responsive beside busy threads."""

import asyncio
import gc
import sys
from collections.abc import Callable

# A request takes the GIL about ten times, and beside a busy thread waits this long each time.
_SWITCH_SECONDS = 0.0005
_COLLECT_SECONDS = 60
_POSTPONE_SECONDS = 600
# Python 3.11's defaults, which keep each collection short. The `livecut` command starts with others.
_YOUNG_OBJECTS = 700
_YOUNG_COLLECTIONS = 10
_NEVER = 2**31 - 1


def tune() -> None:
    """Hand the GIL over sooner, and leave full garbage collections to `collect_between_jobs`.

    A full collection holds the GIL while it visits every object, and Python starts one just when a job
    has built millions.
    """
    sys.setswitchinterval(_SWITCH_SECONDS)
    gc.set_threshold(_YOUNG_OBJECTS, _YOUNG_COLLECTIONS, _NEVER)


async def collect_between_jobs(is_busy: Callable[[], bool]) -> None:
    """Collect now and then at a moment without jobs, or at any moment if none such comes."""
    while True:
        await asyncio.sleep(_COLLECT_SECONDS)
        for _ in range(_POSTPONE_SECONDS):
            if not is_busy():
                break
            await asyncio.sleep(1)
        gc.collect()
