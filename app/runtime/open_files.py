"""The process's limit on open files, of which each connection takes one."""

import logging
import sys
from contextlib import suppress
from dataclasses import replace

from app.runtime.settings import Settings

log = logging.getLogger("livecut")

_WANTED = (1 << 20, 1 << 16, 10_240)  # tried in turn: macOS refuses far less than its hard limit promises
_RESERVED = 96  # for the store, the log, the kernel cache, and connections that are being accepted


def most_connections() -> int:
    """Raise the limit on open files as far as is allowed, and return how many connections then fit."""
    if sys.platform == "win32":
        return sys.maxsize
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY:
        return sys.maxsize
    for wanted in _WANTED:
        allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        if allowed > soft:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
                soft = allowed
    return max(soft - _RESERVED, soft // 2)


def fit_streams(settings: Settings, connections: int) -> Settings:
    """Return settings under which event streams leave a quarter of the connections to other requests."""
    most = connections - connections // 4
    if settings.max_streams <= most:
        return settings
    log.warning("The limit on open files leaves room for %d event streams only: raise `ulimit -n`.", most)
    return replace(settings, max_streams=most)
