"""VTK's XML file of one state, which ParaView and pyvista open. Written on one rank."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from axifem.files._revolved import revolved
from axifem.results._fields import Fields
from axifem.results._principal import principal, tresca
from axifem.runtime._files import replacing

FORMAT = 1
_TYPES = {"float64": "Float64", "int32": "Int32", "int64": "Int64", "uint8": "UInt8"}
# ParaView reads six components as xx, yy, zz, xy, yz, xz.
_TENSOR = {"rr": 0, "zz": 1, "tt": 2, "rz": 3, "zt": 5, "rt": 4}
_OF_STRESS = 'Scalars="von_mises" Vectors="displacement" Tensors="stress_xyz"'
_OF_HEAT = 'Scalars="temperature" Vectors="flux"'


def write_vtu(fields: Fields, path: Path, *, one_of_many: bool = False) -> None:
    """A section lies in the plane θ = 0, with x = r and y = z. A whole body has its true x, y and z."""
    grid, blobs = fields.grid, list[bytes]()
    points, cells, region, axes = np.pad(grid.points, ((0, 0), (0, 1))), grid.cells, grid.region, None
    if fields.around is not None:
        points, cells, region, axes, fields = revolved(fields)

    def array(name: str, values: np.ndarray, extra: str = "") -> str:
        offset, width = sum(map(len, blobs)), values.shape[1] if values.ndim == 2 else 1
        raw = values.astype(values.dtype.newbyteorder("<")).tobytes()
        blobs.extend([len(raw).to_bytes(8, "little"), raw])
        kind = f'type="{_TYPES[values.dtype.name]}" NumberOfComponents="{width}"'
        return f'<DataArray Name="{name}" {kind}{extra} format="appended" offset="{offset}"/>'

    facts = {"axifem_format": FORMAT, "wavenumber": fields.wavenumber, "time": float(fields.time)}
    if axes is not None:
        del facts["wavenumber"]
    if fields.frequency is not None:
        facts["frequency"] = float(fields.frequency)
    letters = " ".join(str(byte) for name in grid.region_names for byte in name.encode(errors="replace") + b"\0")
    count, corners = cells.shape
    lines = [
        '<?xml version="1.0"?>',
        '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
        "<UnstructuredGrid><FieldData>",
        *(array(name, np.array([value]), ' NumberOfTuples="1"') for name, value in facts.items()),
        f'<Array type="String" Name="region_names" NumberOfTuples="{len(grid.region_names)}" format="ascii">',
        f'{letters}</Array></FieldData><Piece NumberOfPoints="{len(points)}" NumberOfCells="{count}"><Points>',
        array("points", points),
        "</Points><Cells>",
        array("connectivity", cells.ravel().astype(np.int32)),
        array("offsets", corners * np.arange(1, count + 1, dtype=np.int32)),
        array("types", np.full(count, {3: 5, 4: 9, 8: 12}[corners], dtype=np.uint8)),
        f"</Cells><PointData {_OF_STRESS if fields.flux is None else _OF_HEAT}>",
        *(array(*each) for each in _point_arrays(fields, axes, one_of_many)),
        "</PointData><CellData>",
        array("region", region.astype(np.int32)),
        '</CellData></Piece></UnstructuredGrid><AppendedData encoding="raw">_',
    ]
    with replacing(path) as file:
        file.writelines(["\n".join(lines).encode(), *blobs, b"\n</AppendedData></VTKFile>\n"])


def _point_arrays(fields: Fields, axes: np.ndarray | None, one_of_many: bool) -> Iterator[tuple[str, np.ndarray, str]]:
    """``axes`` are the directions r, z and θ at each point of a whole body."""
    if fields.temperature is not None:
        yield "temperature", fields.temperature, ""
    if fields.flux is not None:
        yield "flux", fields.flux, ""
        return
    labels = "".join(f' ComponentName{i}="{name}"' for i, name in enumerate(_TENSOR))
    # (r, z, θ) is left-handed, so e_θ points along −z of the file. For n ≥ 1, sin nθ vanishes in this plane.
    cartesian = np.array([1.0, 1.0, 0.0 if fields.wavenumber else -1.0])
    parts = {"": np.real, "_imag": np.imag} if np.iscomplexobj(fields.displacement) else {"": np.real}
    for suffix, part in parts.items():
        for name in ("displacement", "velocity", "acceleration"):
            if (values := getattr(fields, name)) is not None:
                turned = part(values) * cartesian if axes is None else (axes @ part(values)[..., None])[..., 0]
                yield name + suffix, turned, ""
                for i, axis in enumerate(("r", "z", "theta")):
                    if name == "displacement" or (axis == "theta" and fields.wavenumber):
                        yield f"{name[0].replace('d', 'u')}_{axis}{suffix}", part(values)[:, i], ""
        for name in ("stress", "strain"):
            tensor = part(getattr(fields, name))[:, list(_TENSOR.values())]
            yield name + suffix, tensor, labels
            if axes is None:
                yield f"{name}_xyz{suffix}", tensor * cartesian[[0, 0, 0, 0, 2, 2]], ""
            else:
                matrix = axes @ tensor[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]] @ axes.mT
                yield f"{name}_xyz{suffix}", matrix[:, [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]], ""
    yield "von_mises", fields.von_mises, ""
    # To search every node over the angle or the phase would take many times as long as a step or a frequency does.
    searched = np.iscomplexobj(fields.stress) or (
        (fields.wavenumber or axes is not None) and fields.velocity is not None
    )
    if not (searched and (one_of_many or (axes is not None and np.iscomplexobj(fields.stress)))):
        values = principal(fields.stress, fields.wavenumber)
        yield from ((f"principal_{i}", each, "") for i, each in enumerate(values.T, start=1))
        plain = not fields.wavenumber and not searched
        yield "tresca", values[:, 0] - values[:, 2] if plain else tresca(fields.stress, fields.wavenumber), ""
