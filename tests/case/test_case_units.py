"""Units and parameters in a case file. The factors are those of NIST Special Publication 811."""

import math
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from axifem import AxifemError
from axifem.case._case import read_case
from axifem.case.formulas._meaning import sample
from axifem.case.formulas._parse import parse
from axifem.case.formulas._terms import Scope

PARAMETERS = """
[parameters]
half = "h / 2"
h = "0.4 m"
m = 3
f = "50 Hz"
speed = "3000 rpm"
cold = "20 °C"
hot = "120 °C"
p0 = "50 bar"
"""
STEEL = ("E = 1000.0", 'E = "210 GPa"'), ("density = 2.0", 'density = "7.85 g/cm³"')


def system(units):
    return "[mesh]", f'units = "{units}"\n[mesh]'


@pytest.fixture
def value(tube):
    """What a load's key comes to, at z = 100 and t = 0.005."""

    def read(heading, line, units="mm", settings=()):
        where = 'where = "top"\n' * (heading in ("pressure", "force", "fix"))
        case = read_case(Path(tube(system(units), add=f"{PARAMETERS}[[{heading}]]\n{where}{line}")), settings)
        return float(sample(case.tables[heading][-1][line.split()[0]], {"r": 1.0, "z": 100.0, "t": 0.005}))

    return read


@pytest.mark.parametrize(
    ("heading", "key", "texts", "expected"),
    [
        ("spin", "omega", "50 Hz|3000 rpm|3000 1/min|f|speed|2 * pi * f|100 * pi|2 * speed / 2", 100 * math.pi),
        ("pressure", "p", "p0|5|5*10^6 Pa|10 MPa * z / half|0.05 * z|p0 * (2 - z / 100)|p0 * t / 5 ms", 5),
        ("pressure", "p", "5 * sin(2 * pi * f * t)|p0 * sin(speed * t)|if(h > 1 m, 0, p0)|5 * 2 * half / h", 5),
        ("pressure", "p", "1000 kg/m^3 * 10 m/s^2 * (h - z)|3 kPa|m * 1 kPa|3 kN/m²", 0.003),
        ("force", "z", "p0 * pi * (1 cm)^2|500 * pi", 500 * math.pi),
        ("fix", "r", "h - 5|39.5 cm|-5 mm + h|2 * half - 0.5 cm|sqrt(h * h) - 5", 395),
        ("temperature", "rise", "100 K|100 °C|180 °F|hot - cold|hot - 20|180 delta_degF", 100),
    ],
)
def test_each_way_to_write_a_value_gives_it(value, heading, key, texts, expected):
    for text in texts.split("|"):
        assert value(heading, f'{key} = "{text}"') == pytest.approx(expected), text


@pytest.mark.parametrize(
    ("heading", "line", "message"),
    [
        ("pressure", 'p = "5 kN"', r"pressure\.p: This must be a stress.*MPa.*a force"),
        ("pressure", 'p = "2 * h"', "it is a length"),
        ("pressure", 'p = "p0 + h"', "adds or compares"),
        ("pressure", 'p = "p0 * exp(h)"', "pure number"),
        ("pressure", 'p = "sin(f * t)"', "radians"),
        ("pressure", 'p = "5 Mpa"', "Did you mean 'MPa'"),
        ("force", 'z = "5 lb"', "lbf"),
        ("fix", 'theta = "1 deg"', "a length.*an angle"),
        ("gravity", 'g = "3 g"', "g0"),
        *(("spin", f'omega = "{x}"', "turns or radians") for x in ("m * f", "50 1/s", "2 * pi * speed", "f * z / h")),
        ("temperature", 'rise = "hot - 293 K"', "scales of temperature"),
    ],
)
def test_a_wrong_dimension_is_refused_by_its_key(value, heading, line, message):
    with pytest.raises(AxifemError, match=message):
        value(heading, line)


def test_a_temperature_differs_from_a_rise(tube, value):
    assert value("temperature", 'rise = "hot - cold"', "in") == pytest.approx(180)
    assert read_case(Path(tube(system("in"), add=PARAMETERS))).parameters["cold"] == pytest.approx(68)


def test_a_setting_keeps_its_parameters_meaning(value):
    for setting in ("f=60", "f=3600 rpm", "f=1.2 * f"):
        assert value("spin", 'omega = "f"', settings=[setting]) == pytest.approx(120 * math.pi)
    assert value("fix", 'r = "half"', settings=["h = 2 in"]) == pytest.approx(25.4)
    for setting, message in (
        ("h=2 kg", "a length"),
        ("hh=1", "Did you mean 'h'"),
        ("h", "NAME=VALUE"),
        ("h=half", "itself"),
    ):
        with pytest.raises(AxifemError, match=message):
            value("fix", "r = 0", settings=[setting])


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ('a = "b"\nb = "2 * a"', "a needs b needs a"),
        ("t = 3", "has a meaning"),
        ('a = "z"', "no variable"),
        ('a = "3 mm"', 'units = "m"'),
        ("\n".join(f'a{i} = "a{i + 1}"' for i in range(499)), "too deeply"),
    ],
    ids=range(5),
)
def test_a_bad_parameter_is_refused(tube, lines, message):
    with pytest.raises(AxifemError, match=f"line 2\\d, parameters.*{message}"):
        read_case(Path(tube(add=f"[parameters]\n{lines}")))


@given(st.lists(st.sampled_from([*"()/*^+-, 2z", "1 m", "3 K", "5 Hz", "9e99 km", "sin(", "if(", "<", "_0", "°"])))
def test_any_formula_is_read_or_refused(parts):
    try:
        parse("".join(parts), "z", scope=Scope("in"))
    except AxifemError as error:
        assert "formula" in str(error)


@pytest.mark.parametrize(
    ("units", "metre", "pascal"), [("m", 1, 1), ("mm", 1e3, 1e-6), ("in", 1 / 0.0254, 1 / 6894.757)]
)
def test_lames_tube_in_each_system(tube, axifem, results, units, metre, pascal):
    sizes = ("[1.0, 2.0]", '["1 m", "2 m"]'), ("[0.0, 0.5]", '[0, "50 cm"]'), ("[1.0, 0.25]", '["1 m", 0]')
    printed = axifem("run", tube(system(units), *STEEL, *sizes, ("p = 3.0", 'p = "30 bar"')))
    bore = results().summary["probes"]["bore"]
    assert bore["u_r"] == pytest.approx(metre * 1.25 * 4.5e6 / 210e9, rel=1e-5)
    assert bore["stress_tt"] == pytest.approx(pascal * 5e6, rel=0.01)
    assert f"u_r, {units}" in printed and "warning" not in printed


@pytest.mark.parametrize(
    ("units", "modulus", "density", "key"),
    [
        ("mm", 210e9, 7.85e-9, "E"),
        ("mm", 210e3, 7850, "density"),
        ("m", 210e3, 7850, "E"),
        ("m", 210e9, 7.85, "density"),
        ("in", 30e6, 0.283, "density"),
        ("mm", 2, 1.1e-9, None),
        ("m", 1e5, 30, None),
    ],
)
def test_a_material_that_cannot_exist_is_questioned(tube, axifem, units, modulus, density, key):
    changes = ("E = 1000.0", f"E = {modulus}"), ("density = 2.0", f"density = {density}"), ("p = 3.0", "p = 0.001")
    printed = axifem("run", tube(system(units), *changes))
    assert re.findall(r"material\.(\w+): No real", printed) == [key] * bool(key)


def test_a_table_is_converted_once(tube, axifem, results):
    Path("ramp.csv").write_text("time (ms),p (bar)\n0,0\n1000,60\n")
    load = 'p = {}\namplitude = {{ file = "ramp.csv", scale = ["ms", "bar"] }}'
    half = 'type = "static"\ntime = "500 ms"'
    axifem("run", tube(system("mm"), *STEEL, ("p = 3.0", load.format(1)), analysis=half))
    assert results().columns["bore.u_r"] == pytest.approx([1.25 * 4.5 / 210e3], rel=1e-5)
    assert "a unit too" in axifem("run", tube(system("mm"), ("p = 3.0", load.format('"1 bar"'))), status=2)
