"""The files that a run writes, and the manifest that marks them as a run's.

It has the case's fingerprint, and a digest of each file that no run is still writing: "" if there is none.
"""

import contextlib
import json
import os
import re
from pathlib import Path
from typing import Any

from axifem.runtime._errors import AxifemError
from axifem.runtime._files import replacing

FIELDS, PROBES, SUMMARY, REPORT = "fields.pvd", "probes.csv", "summary.json", "report.html"
SWEEP, RUNS = "sweep.csv", "runs"
CHECKPOINT, PEAK = "checkpoint.npz", ".peak.npz"
EARLIER, FAILED = "earlier-run", "failed-run"
NAMES = (REPORT, SUMMARY, CHECKPOINT, PEAK, FIELDS, PROBES)
_MANIFEST, _FORMAT = ".axifem.json", 1
_STEP = re.compile(r"\d{6,}\.vtu")
_DRAFT = re.compile(r"\.(.+)\.\d+\.part")


def read_manifest(folder: Path) -> dict[str, Any] | None:
    try:
        manifest = json.loads((folder / _MANIFEST).read_bytes())
        if manifest["format"] > _FORMAT:
            raise AxifemError(f"A later axifem wrote {folder}. Upgrade, or choose another folder with --out.")
        return {"case": manifest["case"], "digests": dict(manifest["digests"]), "sweep": "sweep" in manifest}
    except (OSError, ValueError, KeyError, TypeError):
        return None


def is_finished(manifest: dict[str, Any] | None) -> bool:
    return manifest is not None and bool(manifest["digests"].get(SUMMARY))


def write_manifest(folder: Path, manifest: dict[str, Any]) -> None:
    with replacing(folder / _MANIFEST, durable=True) as file:
        kept = {key: item for key, item in manifest.items() if item is not False}
        file.write(json.dumps({"format": _FORMAT, **kept}, indent=2).encode())


def _entries(folder: Path) -> list[Path]:
    return sorted(folder.iterdir()) if folder.is_dir() else []


def is_sweep(folder: Path) -> bool:
    return bool((read_manifest(folder) or {}).get("sweep"))


def results(folder: Path) -> list[Path]:
    """The files there with names that a run takes, and those of a sweep if one wrote the folder."""
    return _files(folder, NAMES) + (sweep_results(folder) if is_sweep(folder) else [])


def sweep_results(folder: Path) -> list[Path]:
    table = [folder / SWEEP] if os.path.lexists(folder / SWEEP) else []
    return table + [path for run in _runs(folder) for path in _files(run, (SUMMARY, FIELDS, PROBES))]


def _files(folder: Path, names: tuple[str, ...]) -> list[Path]:
    named = [folder / name for name in names if os.path.lexists(folder / name)]
    return named + [path for path in _entries(folder / "fields") if _STEP.fullmatch(path.name)]


def _runs(folder: Path) -> list[Path]:
    return [path for path in _entries(folder / RUNS) if path.name.isdigit()]


def clear(folder: Path) -> None:
    """Remove a run's files, with the drafts that a killed one left, and the folders if that empties them."""
    if read_manifest(folder) is None:
        return
    for path in results(folder):
        path.unlink()
    inner = [folder / "fields"]
    if is_sweep(folder):
        inner += [*(each for run in _runs(folder) for each in (run / "fields", run)), folder / RUNS]
    for path in [path for each in (folder, *inner) for path in _entries(each)]:
        if (draft := _DRAFT.fullmatch(path.name)) and (
            draft[1] in (*NAMES, SWEEP, _MANIFEST) or _STEP.fullmatch(draft[1])
        ):
            path.unlink()
    (folder / _MANIFEST).unlink()
    for each in inner:
        with contextlib.suppress(OSError):
            each.rmdir()
    if folder.name in (EARLIER, FAILED):
        with contextlib.suppress(OSError):
            folder.rmdir()


def move(source: Path, target: Path, *, merge: bool = False) -> None:
    """Every file is under a manifest at every moment, so a kill leaves none that looks like a stranger's."""
    if not merge:
        clear(target)
    write_manifest(target, read_manifest(source) or {"case": None, "digests": {}})
    for path in results(source):
        moved = target / path.relative_to(source)
        moved.parent.mkdir(parents=True, exist_ok=True)
        path.rename(moved)
    clear(source)
