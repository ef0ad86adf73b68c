"""What a server does between binding its address and opening its store."""

import contextlib
import logging
import os
import secrets
import tempfile
from dataclasses import replace
from ipaddress import ip_address
from pathlib import Path

from app.runtime import logs
from app.runtime.settings import TOKEN, Settings

log = logging.getLogger("livecut")


def prepare(settings: Settings, address: str) -> Settings:
    """Set up the log. Returns the settings to run with on the bound `address`."""
    logs.configure(settings)
    exposed = not ip_address(address).is_loopback
    if settings.no_auth and exposed:
        log.warning("No token is needed: whoever reaches %s may read and change every graph.", address)
    if settings.token or settings.no_auth or not (exposed or settings.read_token):
        return settings

    path = settings.folder / "token"
    token = _new_token() if settings.memory else _kept_token(path)
    log.info(
        "Requests need the token on standard output. %s",
        "It lasts until the server stops." if settings.memory else f"It is kept in {path}.",
    )
    print(f"Token: {token}", flush=True)  # not in the log, which tends to be passed on
    return replace(settings, token=token)


def _new_token() -> str:
    return secrets.token_hex(24)  # no leading dash, which a command line would take for a flag


def _kept_token(path: Path) -> str:
    try:
        if not path.exists():
            _create(path, f"{_new_token()}\n")
        token = path.read_text("ascii", "replace").strip()
    except OSError as error:
        raise OSError(f"cannot keep a token in {path}: {error.strerror}; give one with --token") from error
    if not TOKEN.fullmatch(token):
        raise OSError(f"{path} holds no token: delete the file to get a new one")
    return token


def _create(path: Path, text: str) -> None:
    """Write a file that only its owner may read, whole or not at all. Of two servers, the first wins."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile("w", dir=path.parent, prefix=f"{path.name}.") as draft:
        draft.write(text)
        draft.flush()
        os.fsync(draft.fileno())
        try:
            os.link(draft.name, path)
        except OSError:  # it exists by now, or the file system has no links
            with contextlib.suppress(FileExistsError), open(path, "x", opener=_private) as file:
                file.write(text)


def _private(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)
