"""Case files that the tests of heat and of joints share."""

from launch import ROOT

QUIET = "output.report = false\n"
CLAMP = """
units = "mm"
material = { E = 200e3, nu = 0 }
mesh = { r = [10, 20], z = [0, 20], cells = [1, 2], regions = { lower = "z < 10", upper = "z > 10" } }
contact = { a = "lower", b = "upper" }
bolts = { head = "top", nut = "bottom", stiffness = "3141.592653589793 kN/mm", preload = "30 kN" }
slide.where = "bottom"
force = { where = "top", z = "1 kN * t / 1 s" }
analysis = { type = "quasistatic", times = [{ from = 0, to = 30, count = 3 }, { from = 30, to = 60, count = 3 }] }
"""


def demo(name, case, axifem, results):
    printed = axifem("run", case((ROOT / "demos" / name).read_text(encoding="utf-8") + "report = false\n"))
    assert "warning" not in printed
    return results()
