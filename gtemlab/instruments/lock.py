"""One run holds a bench at a time. The locks go by address, so two bench files cannot share one."""

import getpass
import hashlib
import os
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import datetime
from pathlib import Path

from filelock import FileLock, Timeout

from gtemlab.config.bench import Bench
from gtemlab.config.errors import InputError


@contextmanager
def bench_held(bench: Bench, purpose: str) -> Iterator[None]:
    """The system releases the locks however the process ends."""
    addresses = {_plain(item.address) for item in bench.instruments.values() if item.address}
    with ExitStack() as stack:
        for address in sorted(addresses):
            path = _folder() / hashlib.sha256(address.encode()).hexdigest()[:24]
            try:
                stack.enter_context(FileLock(path.with_suffix(".lock"), timeout=0.2, mode=0o666))
            except Timeout:
                cure = "Wait for it, or end it with gtemlab stop."
                raise InputError(f"the bench is in use by {_holder(path)}. {cure}") from None
            _sign(path, purpose)
            stack.callback(_unsign, path)
        yield


def _plain(address: str) -> str:
    """One spelling for each instrument: VISA ignores case, and board 0 may be left out."""
    return re.sub(r"^(tcpip|gpib|usb)0?::", r"\1::", address.strip().lower()).removesuffix(
        "::instr"
    )


def _folder() -> Path:
    """The same for every user of this computer."""
    if sys.platform == "win32":
        from platformdirs import site_data_path

        folder = site_data_path("gtemlab", appauthor=False) / "locks"
    else:
        folder = Path("/tmp/gtemlab-locks")
    folder.mkdir(parents=True, exist_ok=True)
    with suppress(OSError):
        folder.chmod(0o777)
    return folder


def _sign(path: Path, purpose: str) -> None:
    user = "an unknown user"
    with suppress(OSError, KeyError):
        user = getpass.getuser()
    since = f"{datetime.now():%Y-%m-%d %H:%M}"
    _unsign(path)
    with suppress(OSError), path.open("x", encoding="utf-8", errors="replace") as file:
        file.write(f"{purpose} ({user}, process {os.getpid()}, since {since})")


def _unsign(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _holder(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")[:1000]
    except OSError:
        return "another run"
