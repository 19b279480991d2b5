"""Formulas, against Python's own arithmetic."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from axifem import AxifemError
from axifem.case.formulas._meaning import expression, position_test, sample
from axifem.case.formulas._parse import parse
from axifem.mesh._section import mesh_of

R, Z, T = 0.3, -0.7, 2.0


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2 * r^2 + 1", 2 * R**2 + 1),
        ("z^3 - z**-2", Z**3 - Z**-2),
        ("1 / 2 * t", 1),
        ("5e6 × (1 − z / 2) * π", 5e6 * (1 - Z / 2) * math.pi),
        ("sin(r) + cos(z) * tan(t)", math.sin(R) + math.cos(Z) * math.tan(T)),
        ("asin(r) + acos(z) / atan(t)", math.asin(R) + math.acos(Z) / math.atan(T)),
        ("sinh(r) + cosh(z) * tanh(t)", math.sinh(R) + math.cosh(Z) * math.tanh(T)),
        ("exp(z) * ln(r) + sqrt(t) * erf(r)", math.exp(Z) * math.log(R) + math.sqrt(T) * math.erf(R)),
        ("atan2(z, r)", math.atan2(Z, R)),
        ("abs(z) + 2 * sign(z) + min(r, z) * max(r, t)", 0.7 - 2 + Z * T),
        ("if(0 < r < 1 and not z >= 0, 3, 4) + if(t <= 1 or r > 1, 10, 20)", 23),
    ],
)
def test_a_formula_means_the_same_in_ufl_and_on_arrays(text, expected):
    import axifem as ax
    from axifem.physics._value import Value

    formula, section = parse(text, "rzt"), ax.rectangle((0, 1), (-1, 0), (1, 1))
    in_ufl = Value(
        mesh_of(section), "it", expression(formula, {"r": section.r, "z": section.z, "t": mesh_of(section).t})
    )
    assert in_ufl.at(np.array([[R, Z]]), T) == pytest.approx([expected], rel=1e-14)
    assert sample(formula, {"r": np.array(R), "z": np.array(Z), "t": np.array(T)}) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("9^9^9^9", "too large"),
        ("1e999 * r", "too large"),
        ("r^1000", "limit of 100"),
        ("r + " * 600 + "r", "limit is 2,000"),
        ("(" * 900 + "r" + ")" * 900, "limit of 64"),
        ("-" * 1900 + "r", "limit of 64"),
        ("sin(" * 70 + "r" + ")" * 70, "limit of 64"),
        ("open('x')", "no meaning"),
        ("r.real", "Use only"),
        ("exit(1)", "no function 'exit'"),
        ("sinn(t)", "Did you mean 'sin'"),
        ("log(r)", "ln"),
        ("0,5 * r", "decimals with a point"),
        ("2 pi r", "operator between"),
        ("r / 0", "divides by zero"),
        ("sqrt(-1)", "no real value"),
        ("r < 1", "not a number"),
        ("if(r == 1, 1, 0)", "Round-off"),
        ("min(r)", "2 arguments"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(text, words):
    with pytest.raises(AxifemError, match=words):
        parse(text, "rzt")


@given(st.lists(st.sampled_from([*"rzt019.e+-*/^(),<= ", "sin", "if", "pi", "and", "max"]), max_size=12))
def test_any_text_is_a_formula_or_a_clear_mistake(words):
    try:
        formula = parse("".join(words), "rzt")
    except AxifemError as error:
        assert "Cannot read the formula" in str(error)
    else:
        assert sample(formula, dict.fromkeys("rzt", np.ones(2))).shape == (2,)


@pytest.mark.parametrize("size", [1e-9, 1, 1e6])
def test_positions_are_equal_within_round_off_at_any_scale(size):
    r = size * np.array([0.1 + 0.2, 0.3001, 0.2999])
    for text, expected in [("==", [True, False, False]), ("<=", [True, False, True]), (">", [False, True, False])]:
        test = position_test(parse(f"r {text} {0.3 * size}", "rz", condition=True), 1e-8 * size)
        assert test(r, 0 * r).tolist() == expected
