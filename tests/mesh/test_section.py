"""Rectangles, and naming by position."""

import math

import pytest
from drawings import area, length
from pytest import approx

import axifem as ax


@pytest.mark.parametrize("cell", ["quadrilateral", "triangle"])
@pytest.mark.parametrize(("cells", "unit"), [((1, 1), 1), ((3, 5), 1e-9)])
def test_a_rectangle_has_four_named_sides(cell, cells, unit):
    section = ax.rectangle(r=(0, 2 * unit), z=(-unit, 2 * unit), cells=cells, cell=cell)
    assert [length(section, name) / unit for name in ("inner", "outer", "bottom", "top")] == approx([3, 3, 2, 2])
    assert area(section) / unit**2 == approx(6)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"r": (-1, 1)}, "distance from the axis"),
        ({"r": (2, 1)}, "low to high"),
        ({"z": (0, math.nan)}, "finite"),
        ({"z": 1}, "pair of numbers"),
        ({"cells": (0, 1)}, "1 or more"),
        ({"cells": (1.5, 1)}, "whole number"),
        ({"cell": "triangles"}, "Did you mean 'triangle'"),
    ],
)
def test_a_bad_rectangle_is_refused(change, message):
    with pytest.raises(ax.AxifemError, match=message):
        ax.rectangle(**{"r": (1, 2), "z": (0, 1), "cells": (2, 2)} | change)


@pytest.mark.parametrize(
    ("name", "test", "message"),
    [
        ("top", lambda r, z: z > 0, "already a boundary"),
        ("far", lambda r, z: r > 9, "No edge.*spans r from 1 to 2"),
        ("both", lambda r, z: r > 1 and z > 0, r"& and \|"),
        ("number", lambda r, z: r - 1, "True or False"),
    ],
)
def test_a_bad_name_or_test_is_refused(name, test, message):
    section = ax.rectangle(r=(1, 2), z=(0, 1), cells=(2, 2))
    with pytest.raises(ax.AxifemError, match=message):
        section.name_boundary(name, test)
    assert section.boundaries == ("inner", "outer", "bottom", "top")
