"""Text with a unit. The factors are those of NIST Special Publication 811, appendix B."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from axifem import AxifemError
from axifem.runtime._dimensions import KINDS, SYSTEMS, TEMPERATURE
from axifem.runtime._units import convert, split


@pytest.mark.parametrize(
    ("texts", "units", "expected"),
    [
        ("7850 kg/m^3|7.85 g/cm³|7.85g/cm3|7.85 t/m**3|7850 kg m-3|7.85 kg / dm^3|7850 kg·m⁻³", "mm", 7.85e-9),
        ("210 GPa|2.1e5 N/mm²|210 kN/mm2|2.1e6 bar", "mm", 210e3),
        ("1 ksi|1000 lbf/in^2|1000 psig", "m", 6.894757e6),
        ("1 lb/in^3", "m", 2.767990e4),
        ("2 kNm|2000 N m|2000 N-m|2e6 Nmm|2 kN*m", "mm", 2e6),
        ("1000 mil|25.4 mm|25400 µm|25400 μm|25400 um", "in", 1),
        ("12e-6 1/K|12e-6/°C|12 ppm/K|12 µm/(m K)|12e-6 K^-1", "in", 12e-6 / 1.8),
        ("50 W/(m K)|50 W/m/K|50 W/mK|50 W/m·°C|50 W/m-K", "mm", 50),
        ("1 Btu/(h ft^2 °F)|5.678263 W/m²K", "m", 5.678263),
        ("20 °C|293.15 K|68 °F|20 degC|20℃|68 deg F", "m", 20),
        ("10 delta_degC|18 delta_degF|10 ΔK", "in", 18),
        ("60 rpm|1 rev/s|360 deg/s|360°", "in", 2 * math.pi),
        ("0.05 kHz|3000 1/min|5000 %", "m", 50),
    ],
)
def test_each_spelling_gives_the_published_factor(texts, units, expected):
    for text in texts.split("|"):
        assert convert(text, units=units) == pytest.approx(expected, rel=1e-6), text


def test_each_label_is_the_unit_of_its_system():
    for kind in KINDS:
        for units, system in SYSTEMS.items():
            unit = split(f"1 {kind.unit(units)}")[1]
            assert (unit.dimension, unit.size) == (kind.dimension, pytest.approx(system.size(kind.dimension))), kind
            assert kind is not TEMPERATURE or unit.zero == pytest.approx(system.zero)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("210 Gpa", "Did you mean 'GPa'"),
        ("7,85 g/cm3", "decimal point"),
        ("1 m^9^9^9", "Cannot read"),
        ("1 km^999999999", "powers up to 9"),
        ("2 ton", "one of several"),
        ("3 V", "no unit 'V'"),
        ("1e999 m", "too large"),
        (5, "as text"),
    ],
)
def test_what_is_no_quantity_is_refused(text, message):
    with pytest.raises(AxifemError, match=message):
        convert(text, units="m")


@given(st.lists(st.sampled_from([*"()/*^-. 19²°_", "m", "Ym", "degC", "dB", "kdegC", "nan", "e", "__class__"])))
def test_any_text_gives_a_number_or_a_refusal(parts):
    try:
        number = convert("2 " + "".join(parts), units="in")
    except AxifemError as error:
        assert str(error)
    else:
        assert math.isfinite(number)
