"""An X display for ParaView to render on."""

from __future__ import annotations

import os
import subprocess
from contextlib import contextmanager
from typing import Iterator


@contextmanager
def virtual_display() -> Iterator[str]:
    """Starts Xvfb, and gives its name for DISPLAY."""
    ours, theirs = os.pipe()
    # Without -noreset it drops ParaView between two of its connections.
    command = f"Xvfb -displayfd {theirs} -screen 0 1600x1000x24 -nolisten tcp -noreset".split()
    with subprocess.Popen(command, pass_fds=[theirs], stderr=subprocess.DEVNULL) as server:
        os.close(theirs)
        try:
            with os.fdopen(ours) as answer:
                number = answer.readline().strip()
            if not number:
                raise OSError("Xvfb does not start; install it (apt install xvfb)")
            yield f":{number}"
        finally:
            server.terminate()
