"""A damaged .msh file gives a message, and never a crash or a part of the mesh."""

import contextlib

import pytest
from drawings import TUBE, save
from hypothesis import given, settings
from hypothesis import strategies as st

import axifem as ax
from axifem.mesh._distribute import checked
from axifem.mesh.formats.msh._convert import to_grid
from axifem.mesh.formats.msh._omissions import settle_omissions
from axifem.mesh.formats.msh._parse import parse_msh


@pytest.fixture(scope="module", params=[(2.2, 0), (2.2, 1), (4.1, 0), (4.1, 1)], ids=str)
def data(request, tmp_path_factory):
    version, binary = request.param
    path = tmp_path_factory.mktemp("damage") / "tube.msh"
    return save(path, MshFileVersion=version, Binary=binary, MeshSizeMax=0.5).read_bytes()


def test_a_file_cut_anywhere_is_refused(data):
    for end in range(0, len(data.rstrip()), 7):
        with pytest.raises(ax.AxifemError):
            parse_msh(data[:end])


@settings(max_examples=100)
@given(where=st.floats(0, 1), byte=st.sampled_from(b"\0\x7f\xff09-. \ne"))
def test_a_changed_byte_raises_no_other_error(data, where, byte):
    at = int(where * (len(data) - 1))
    with contextlib.suppress(ax.AxifemError):
        content = parse_msh(data[:at] + bytes([byte]) + data[at + 1 :])
        grid = to_grid(content, None, 1.0)
        settle_omissions(content, grid)
        assert len(checked(grid, []).cells) == len(to_grid(parse_msh(data), None, 1.0).corners)


def test_a_script_named_msh_is_not_run(tmp_path):
    (tmp_path / "tube.msh").write_text(TUBE + f'Printf("ran") > "{tmp_path}/trace";\n')
    with pytest.raises(ax.AxifemError, match=r"not a gmsh mesh.*\.geo"):
        ax.read_mesh(tmp_path / "tube.msh")
    assert not (tmp_path / "trace").exists()
