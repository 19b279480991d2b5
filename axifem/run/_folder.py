"""The output folder. A run replaces only what an earlier run wrote, and only once it has succeeded itself.

While a run works, the results that it will replace wait in a subfolder. All of this happens on rank 0.
"""

import fcntl
import os
from collections.abc import Iterable
from pathlib import Path

from axifem.run._manifest import (
    EARLIER,
    FAILED,
    NAMES,
    REPORT,
    SUMMARY,
    SWEEP,
    clear,
    is_finished,
    is_sweep,
    move,
    read_manifest,
    results,
    sweep_results,
    write_manifest,
)
from axifem.runtime._errors import AxifemError
from axifem.runtime._files import digest_of


class Folder:
    def __init__(self, path: Path, *, sweep: bool = False) -> None:
        self.path, self._sweep = path, sweep
        self.taken = False  # whether this run has begun to write
        self._replacing = False  # whether it began afresh
        self._lock: int | None = None

    def check(self, inputs: Iterable[Path]) -> None:
        """Refuse a folder in which a run would replace someone else's file, or its own input. Changes nothing."""
        existing = next(folder for folder in (self.path, *self.path.absolute().parents) if os.path.lexists(folder))
        if not existing.is_dir() or not os.access(existing, os.W_OK | os.X_OK):
            raise AxifemError(f"{existing} is not a folder that can be written to. Choose another with --out.")
        needed = {path.resolve() for path in inputs}
        for folder in (self.path, self.path / EARLIER, self.path / FAILED):
            manifest = read_manifest(folder)
            strangers = sweep_results(folder) if self._sweep and not is_sweep(folder) else []
            for path in strangers + results(folder):
                if manifest is None or strangers:
                    raise AxifemError(f"axifem did not write {path}. Move it, or choose another folder with --out.")
                if (
                    path.parent == folder
                    and path.name in manifest["digests"]
                    and manifest["digests"][path.name] != digest_of(path)
                ):
                    raise AxifemError(
                        f"{path} was changed after the run that wrote it. Move or delete it, or choose another "
                        "folder with --out."
                    )
                if path.resolve() in needed:
                    raise AxifemError(f"The case reads {path}, which this run would replace. Use --out, or a copy.")

    def fingerprint(self) -> str | None:
        """That of the case whose results are here."""
        return (read_manifest(self.path) or {}).get("case")

    def lock(self) -> None:
        """Make the folder, and keep other runs out of it until ``close`` or the end of the process."""
        if self._lock is not None:
            return
        self.path.mkdir(parents=True, exist_ok=True)
        self._lock = os.open(self.path, os.O_RDONLY)
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise AxifemError(f"Another run is writing to {self.path}. Wait, or use --out.") from None
        except OSError:
            pass  # some network file systems have no locks

    def close(self) -> None:
        if self._lock is not None:
            os.close(self._lock)
            self._lock = None

    def begin(self, fingerprint: str, inputs: Iterable[Path]) -> None:
        """Make room for a run."""
        self.lock()
        self.check(inputs)  # again, as the first solve may have taken long
        ours, earlier = read_manifest(self.path), read_manifest(self.path / EARLIER)
        if results(self.path):
            if not is_finished(earlier):
                move(self.path, self.path / EARLIER)
            elif is_finished(ours):  # with one manifest in both, a kill has cut their move short
                move(self.path, self.path / EARLIER, merge=ours == earlier)
            else:  # an interrupted run never takes the place of a finished one
                move(self.path, self.path / FAILED)
        self.taken = self._replacing = True
        write_manifest(self.path, {"case": fingerprint, "digests": {REPORT: "", SUMMARY: ""}, "sweep": self._sweep})

    def reopen(self, *names: str) -> None:
        """Go on with the results that are here: these files are about to change."""
        self.taken = True
        digests = (read_manifest(self.path) or {}).get("digests", {})
        kept = {name: digest for name, digest in digests.items() if name not in names}
        write_manifest(self.path, {"case": self.fingerprint(), "digests": kept, "sweep": self._sweep})

    def finish(self) -> None:
        """Note what the run wrote, and let go of what it replaces."""
        digests = {name: digest_of(self.path / name) or "" for name in (*NAMES, *[SWEEP] * self._sweep)}
        write_manifest(self.path, {"case": self.fingerprint(), "digests": digests, "sweep": self._sweep})
        clear(self.path / EARLIER)
        clear(self.path / FAILED)

    def give_back(self) -> bool:
        """Put the earlier results back, if there were any, and keep the failed run's beside them."""
        if not self._replacing or read_manifest(self.path / EARLIER) is None:
            return False
        move(self.path, self.path / FAILED)
        move(self.path / EARLIER, self.path)
        return True
