"""How long work reports, and can be stopped."""

from collections.abc import Callable

Progress = Callable[[int], None]
"""Is told, every few milliseconds, how many edges flows have looked at so far. It may raise to stop."""

STEPS_PER_REPORT = 200_000


def go_on(_: int) -> None:
    """The `Progress` of work that nobody watches."""
