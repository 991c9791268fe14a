"""An X display for ParaView to render on."""

from __future__ import annotations

import os
import secrets
import subprocess
import tempfile
from contextlib import contextmanager
from typing import Iterator


# An entry of an authority file for any host and display, up to its cookie.
AUTHORITY = b"\xff\xff\0\0\0\0\0\x12MIT-MAGIC-COOKIE-1\0\x10"


@contextmanager
def secret_authority() -> Iterator[str]:
    """A file that only this user can read. XAUTHORITY names it meanwhile."""
    earlier = os.environ.get("XAUTHORITY")
    with tempfile.NamedTemporaryFile(prefix="augkwp-authority-") as file:
        file.write(AUTHORITY + secrets.token_bytes(16))
        file.flush()
        os.environ["XAUTHORITY"] = file.name
        try:
            yield file.name
        finally:
            del os.environ["XAUTHORITY"]
            os.environ.update({"XAUTHORITY": earlier} if earlier else {})


@contextmanager
def virtual_display() -> Iterator[str]:
    """Starts Xvfb, and gives its name for DISPLAY. It admits those who have this XAUTHORITY."""
    ours, theirs = os.pipe()
    # Without -noreset it drops ParaView between two of its connections.
    command = f"Xvfb -displayfd {theirs} -screen 0 1600x1000x24 -nolisten tcp -noreset".split()
    with secret_authority() as authority, subprocess.Popen(
        [*command, "-auth", authority], pass_fds=[theirs], stderr=subprocess.DEVNULL
    ) as server:
        os.close(theirs)
        try:
            with os.fdopen(ours) as answer:
                number = answer.readline().strip()
            if not number:
                raise OSError("Xvfb does not start; install it (apt install xvfb)")
            yield f":{number}"
        finally:
            server.terminate()
