"""Running gmsh on a user's file, in a process of its own.

So a crash ends only that process, Ctrl-C works, and a gmsh that the caller has initialised is never touched.
"""

import json
import signal
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple


class Outcome(NamedTuple):
    reply: str | None  # JSON, or None if the worker ended without one
    status: int
    last_words: str


def run_worker(
    program: Path, request: dict[str, object], scratch: Path, folder: Path, timeout: float | None = None
) -> Outcome:
    """Run the program in ``folder``. Its request also says where to reply, and where the caller finds its modules."""
    reply, log = scratch / "reply.json", scratch / "log.txt"
    request = request | {"reply": str(reply), "modules": [str(Path(each).absolute()) for each in sys.path if each]}
    command = [sys.executable, "-P", str(program), json.dumps(request)]
    with (
        log.open("wb") as output,
        subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=output, stderr=output) as worker,
    ):
        try:
            status = worker.wait(timeout)
        finally:
            worker.kill()
    if status == -signal.SIGINT:
        raise KeyboardInterrupt
    last = log.read_bytes()[-300:].decode(errors="replace").strip().rpartition("\n")[2]
    return Outcome(reply.read_text() if reply.exists() else None, status, last)
