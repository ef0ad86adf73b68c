"""`livecut compile`."""

import typer

from app.cli.progress import progress_bar
from app.cli.reports import say


def compile_kernels() -> None:
    """Compile the engine now, so that nothing waits for it later."""
    from app.runtime.kernels import load_kernels
    from core.jit import is_cached
    from core.jit.cache_folder import cache_root

    with progress_bar("compiling") as advance:
        load_kernels(advance)
    if not is_cached():
        raise typer.TyperException(
            f"cannot write to {cache_root()}: name another folder in LIVECUT_CACHE_DIR"
        )
    say([f"The kernels are in {cache_root()}."])
