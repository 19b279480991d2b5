"""Case files as people save and mistype them."""

import codecs
import unicodedata
from pathlib import Path

import pytest

LAME_U = 1.25 / 1000 * (0.5 + 4)  # (1 + ν)/E · p a²/(b² − a²) · ((1 − 2ν) a + b²/a), at the bore in plane strain


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace("\n", "\r\n").encode("cp1252"),
        lambda text: text.replace(" = ", "\u00a0=\t").encode(),
    ],
    ids=["bom", "utf-16", "utf-16-be", "windows", "pasted"],
)
def test_encodings_accents_and_spaces_give_lames_result(tube, axifem, results, saved):
    Path("mes pièces").mkdir()
    Path("mes pièces/à côté.csv").write_text("0,1\n1,1\n")
    named = ("[material]", '[mesh.boundaries]\n"côté gauche" = "r == 1"\n\n[material]')
    load = ('"inner"', '"côté gauche"\namplitude = "à côté.csv"')
    case = Path(tube(named, load, ("bore", '"alésage 1"'), name="mes pièces/tube épais.toml"))
    case.write_bytes(saved(case.read_text(encoding="utf-8")))
    axifem("run", case)
    assert results("mes pièces/tube épais").columns["alésage 1.u_r"] == pytest.approx([LAME_U], rel=1e-5)


def test_an_accent_stored_in_two_parts_finds_its_name(tube, axifem):
    named = ("[material]", '[mesh.boundaries]\n"côté" = "r == 1"\n\n[material]')
    assert "is valid" in axifem("check", tube(named, ("inner", unicodedata.normalize("NFD", "côté"))))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("density", "densty", ["line 9, material.densty", "Did you mean 'density'"]),
        ("[[pressure]]", "[[presure]]", ["line 15", "Did you mean 'pressure'"]),
        ('"inner"', '"iner"', ["line 16, pressure.where", "Did you mean 'inner'"]),
        ('"top"]', '"tpo"]', ["line 12, fix.where", "Did you mean 'top'"]),
        ('"static"', '"statik"', ["line 20, analysis.type", "Did you mean 'static'"]),
        ('"static"', '"static"\ndt = 1', ["line 21, analysis.dt", "transient"]),
        ("0.25\nd", "0,25\nd", ["line 8", "decimals with a point"]),
        ("p = 3.0", 'p = "3,5"', ["line 17", "decimals with a point"]),
        ("[1.0, 0.25]", "[1,0, 0,25]", ["line 23", "decimals with a point"]),
        ("p = 3.0", 'p = 3\namplitude = "C:\\Users\\me\\pulse.csv"', ["line 18", "forward slashes"]),
        ("p = 3.0", 'p = 3\namplitude = "data\\table.csv"', ["line 18", "forward slashes"]),
        ("p = 3.0", 'p = 3\namplitude = "pulse.csv"', ["line 18", "no file 'pulse.csv'"]),
        ("p = 3.0", 'p = 3\namplitude = "r * t"', ["line 18", "only on t"]),
        ("p = 3.0", "p = 3 MPa", ["line 17", "with a unit in quotes"]),
        ("p = 3.0", "p = nan", ["line 17", "finite"]),
        ("p = 3.0", "p = true", ["line 17", "a number"]),
        ("p = 3.0", "", ["line 15", "Add 'p'"]),
        ("p = 3.0", 'p = "9^9^9^9"', ["line 17", "too large"]),
        ("p = 3.0", 'p = "r / (0 * r)"', ["line 15", "division by zero"]),
        ('"inner"', "“inner”", ["line 16", "straight quotes"]),
        ("nu = 0.25", "nu = 0.6", ["line 6, material", "0.5"]),
        ("[material]", "[material.steel]", ["line 6", "no region 'steel'"]),
        ("[1.0, 0.25]", "[0.5, 0.25]", ["line 23, probes.bore", "outside the body"]),
        ("[mesh]", "format = 2\nnovelty = 1\n[mesh]", ["line 1, format", "Upgrade"]),
        ("[8, 2]", "[100_000, 100_000]", ["line 4", "limit of 5,000,000"]),
        ('"static"', '"transient"\ndt = 1\nsteps = 1e12', ["line 22", "limit of 10,000,000"]),
        ('"static"', '"harmonic"\nfrequencies = { from = 1, to = 2, count = 1e9 }', ["limit of 100,000"]),
        ("[mesh]", "#" * 1_000_000 + "\n[mesh]", ["limit is 1,000,000"]),
        ("p = 3.0", "p = " + "[" * 5000 + "]" * 5000, ["nested too deeply"]),
        ("[output]", "[start]\nvelocity = 0\n[output]", ["line 25", "Only a transient"]),
        ("[output]", "[model]\nwavenumber = [0, 1, 1]\n[output]", ["line 26", "each wavenumber once"]),
        ("report = false", "[[plot]]\nfield = 'von_misses'", ["line 27", "Did you mean 'von_mises'"]),
        ("report = false", "[[plot]]\nfield = 'v_r'", ["line 27", "Only a transient"]),
    ],
    ids=lambda item: item[:24] if isinstance(item, str) else "",
)
def test_a_mistake_is_named_with_its_place_and_nothing_is_written(tube, axifem, old, new, words):
    case = tube()
    Path(case).write_text(Path(case).read_text().replace(old, new), encoding="utf-8")
    for command in ("check", "run"):
        printed = axifem(command, case, status=2)
        assert all(word in printed for word in ["tube.toml", *words]), printed
    assert not Path("tube").exists()


def test_a_forgotten_modulus_is_warned_of(tube, axifem, results):
    assert "E is left out" in axifem("run", tube(("E = 1000.0\n", "")))
    assert "E is left out" in results().summary["warnings"][0]
    assert results().columns["bore.u_r"] == pytest.approx([1000 * LAME_U], rel=1e-5)


def test_advice_is_in_the_words_of_a_case_file(tube, axifem):
    printed = axifem("check", tube(("[material]", '[mesh.boundaries]\nrim = "r == 100"\n[material]')), status=2)
    assert "r from 1 to 2" in printed and "numpy" not in printed


def test_a_table_in_milliseconds_is_warned_of_and_its_cure_works(tube, axifem, results):
    Path("ramp.csv").write_text("time (ms),p\n0,0\n1000,1\n")
    half = 'type = "static"\ntime = 0.5'
    printed = axifem("run", tube(("p = 3.0", 'p = 3.0\namplitude = "ramp.csv"'), analysis=half))
    assert 'amplitude = { file = "ramp.csv", scale = [0.001, 1] }' in printed
    cured = 'p = 3.0\namplitude = { file = "ramp.csv", scale = [0.001, 1], columns = ["time", 2] }'
    assert "warning" not in axifem("run", tube(("p = 3.0", cured), analysis=half))
    assert results().columns["bore.u_r"] == pytest.approx([LAME_U / 2], rel=1e-5)
