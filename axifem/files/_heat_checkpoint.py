"""A stored field of temperature, with the time scheme's memory: a zip file of numpy arrays, and no pickle."""

import zipfile
import zlib
from typing import NamedTuple

import numpy as np

from axifem.algebra._conduction import Conduction
from axifem.results._gather import Gatherer
from axifem.results.heat._solution import HeatSolution, Memory
from axifem.runtime._errors import AxifemError
from axifem.runtime._files import PathLike, replacing
from axifem.runtime._ranks import anywhere, comm, on_root, together

FORMAT = 1


class _Stored(NamedTuple):
    time: float
    steady: bool
    clock: np.ndarray  # the memory's start, dt and step, or empty
    weights: np.ndarray  # of the levels
    cells: np.ndarray  # (cells, nodes of a cell), in the order of the mesh file
    table: np.ndarray  # (nodes, columns): r, z, the temperature, that of each level, and the memory's


def store_heat(gatherer: Gatherer, solution: HeatSolution, path: PathLike) -> None:
    memory, levels = solution.memory, solution.levels
    columns = solution.values, *(each for _, each in levels), *([memory.before] if memory else [])
    gathered = gatherer.nodes(np.column_stack([solution.conduction.space.points, *columns]))

    def write() -> None:
        assert gathered is not None
        clock, weights = np.array(memory[:3] if memory else []), np.array([weight for weight, _ in levels])
        stored = _Stored(solution.time, solution.steady, clock, weights, gatherer.cell_nodes, gathered[0])
        with replacing(path, durable=True) as file:
            np.savez(file, allow_pickle=False, axifem_heat_format=FORMAT, **stored._asdict())

    on_root(write)


def restore_heat(path: PathLike, conduction: Conduction) -> HeatSolution:
    space, shares = conduction.space, None
    other = AxifemError(f"{path} was written on another mesh or degree. Read it with the Heat that gave it.")
    originals = comm.gather(np.asarray(space.mesh.dolfinx.topology.original_cell_index, dtype=np.int64))
    with together():
        if originals is not None:
            whole = _read(path)
            if whole.cells.shape != (sum(map(len, originals)), space.basis.dim):
                raise other
            shares = [whole._replace(cells=cells, table=whole.table[whole.cells[cells]]) for cells in originals]
    stored = comm.scatter(shares)
    if anywhere(np.abs(space.points[space.cell_nodes] - stored.table[..., :2]).max(initial=0) > 1e-9 * space.mesh.size):
        raise other
    values, *others = np.ascontiguousarray(space.from_cells(stored.table[..., 2:]).T)
    clock = stored.clock.tolist()
    memory = Memory(clock[0], clock[1], int(clock[2]), others.pop()) if clock else None
    levels = list(zip(stored.weights.tolist(), others, strict=True))
    return HeatSolution(conduction, values, stored.time, stored.steady, levels, memory)


def _read(path: PathLike) -> _Stored:
    try:
        with open(path, "rb") as file, np.load(file, allow_pickle=False) as arrays:
            if (version := int(arrays["axifem_heat_format"])) != FORMAT:
                raise AxifemError(f"{path} has format {version}, and this axifem reads {FORMAT}. Upgrade axifem.")
            stored = _Stored(*(a.item() if a.ndim == 0 else a for a in map(arrays.get, _Stored._fields)))
        fits = len(stored.clock) in (0, 3) and stored.table.shape[1] == 3 + len(stored.weights) + len(stored.clock) // 3
        if not (
            fits
            and np.isfinite(stored.table).all()
            and 0 <= stored.cells.min() <= stored.cells.max() < len(stored.table)
        ):
            raise ValueError("its arrays do not fit together")
        return stored
    except (FileNotFoundError, IsADirectoryError, NotADirectoryError, PermissionError) as error:
        raise AxifemError(f"Cannot read the stored field {path}: {error.strerror}. Check the path.") from None
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, *_MALFORMED) as error:
        raise AxifemError(
            f"{path} is damaged, or is no stored field of axifem's ({error}). Use an earlier one, or start again."
        ) from None


_MALFORMED = (AttributeError, LookupError, TypeError, ValueError)
