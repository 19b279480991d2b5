"""Amplitude tables, and the files that they come from."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import axifem as ax

TIMES, FACTORS = [0, 0.0005, 1.5], [0, -1500.25, 2]
SAME_PULSE = {
    "no header": "0,0\n0.0005,-1500.25\n1.5,2",
    "titles": "Shot 12, 2024-03-01\nRate: 2000 Hz\n\ntime (s),force (N)\n0,0\n0.0005,-1500.25\n1.5,2\n",
    "units row": "time,force\ns,N\n0,0\n5e-4,-1.50025E+03\n1.5,+2\n",
    "semicolons": "Zeit;Druck °\r\n0;0\r\n0,0005;-1500,25\r\n1,5;2\r\n;\r\n",
    "separator hint": "sep=;\n0;0\n0,0005;-1.500,25\n1,5;2\n",
    "tabs": "0\t0\r0,0005\t-1 500,25\r1,5\t2\r",
    "spaces": "# logger 3\n   0        0\n\n 0.0005  -1500.25\n 1.5D0   2.\n",
    "spaces and decimal commas": "0,0 0,0\n0,0005 -1500,25\n1,5 2,0\n",
    "quotes": '"t","p"\n"0","0"\n"0,0005","-1500,25"\n"1,5","2"\n',
    "quoted thousands": '0,0\n0.0005,"-1,500.25"\n1.5,2\n',
    "empty columns": ",t,p,\n,0,0,\n,,,\n,0.0005,-1500.25,\n,1.5,2,\n",
    "time second": "force,Time [s]\n0,0\n-1500.25,0.0005\n2,1.5\n",
    "time in the factor's name": "Seconds,Time factor\n0,0\n0.0005,-1500.25\n1.5,2\n",
}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "pulse.csv"

    def read(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        table = ax.Table.read(path)
        return table.times.tolist(), table.factors.tolist()

    return read


@pytest.mark.parametrize("layout", SAME_PULSE)
def test_each_layout_and_encoding_gives_the_pulse(read, layout):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"):
        assert read(SAME_PULSE[layout].encode(encoding)) == (TIMES, FACTORS)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("t,p\n0,0\n1,x\n2,0", "line 3: 'x' is not a number"),
        ("t,p\n0,O\n1,1\n2,0", "line 2: 'O' is not a number"),
        ("0,0\n1,NaN\n2,0", "line 2: 'NaN' is not a number"),
        ("0,0\n#DIV/0!,1\n2,0", "line 2: '#DIV/0!' is not a number"),
        ("0,0\n1,\n2,0", "line 2: a time or a factor is missing"),
        ("0,0\n1,1e999", "line 2: '1e999' is too large"),
        ("0,0\n\n2,1\n1,0", "line 4: times must increase.*Sort"),
        ("0,0\n1,0\n1,1", "line 3: times must increase.*jump"),
        ("0;0\n1;1,500\n2;0", r"line 2: '1,500' may mean 1\.500 or 1500"),
        ("0;0,5\n1;0.25", "line 2: .*another decimal mark"),
        ("0,0,1,5\n0,5,2,5", "line 1: there are 4 columns.*semicolons"),
        ("0,05\n1,25\n2,50", "line 1: .*may be one number"),
        ("t,p\n0,1", "line 2: this is the only row"),
        ("12:00:01,3\n12:00:02,4", "line 1: .*without units or dates"),
        ("", "holds no data"),
        (b"PK\x03\x04\0", "workbook"),
        ("0,0\n1,1\n".encode("utf-16")[:-1], "damaged"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_line(read, content, message):
    with pytest.raises(ax.AxifemError, match=f"pulse.csv.*{message}"):
        read(content)


@given(
    st.dictionaries(st.floats(-1e9, 1e9), st.floats(-1e300, 1e300), min_size=2),
    st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,"]),
)
def test_what_is_written_is_read_back(read, points, marks):
    times = sorted(points)
    text = "\n".join(f"{t:.16e}{marks[0]}{points[t]:.16e}".replace(".", marks[1]) for t in times)
    assert read(text) == (times, [points[t] for t in times])


def test_a_table_is_linear_between_its_points_and_constant_beyond():
    table = ax.Table([1, 2, 4], [3, 5, -1])
    assert [table(t) for t in (-9, 1, 1.5, 2, 3, 4, 9)] == [3, 3, 4, 5, 2, -1, -1]


def test_a_table_never_changes():
    factors = np.array([0.0, 1.0])
    table = ax.Table([0, 1], factors)
    factors[1] = 5
    with pytest.raises(ValueError, match="read-only"):
        table.factors[1] = 5
    assert table(1) == 1


@pytest.mark.parametrize(
    ("times", "factors", "message"),
    [
        ([0, 1], [0], "one factor for each time"),
        ([0, 0], [0, 1], "must increase"),
        ([0, 1], [0, math.inf], "must be finite"),
        ([], [], "list of real numbers"),
        ("pulse.csv", [1], "For a file, use read"),
    ],
)
def test_a_bad_table_is_refused(times, factors, message):
    with pytest.raises(ax.AxifemError, match=message):
        ax.Table(times, factors)


LOGGER = "Rig 4\nstamp;Time (ms);T [°C];Force [kN]\n12:00:01;0;20;0\n12:00:02;0,5;;1,5\n12:00:03;2;21;-1\n"
SCOPE = "Record Length,3,,0.0,0.0,\nSample Interval,5e-4,,0.0005,1500,\n,,,0.002,-1000,\n"


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "pulse.csv").write_text(text, encoding="utf-8")
        return tmp_path / "pulse.csv"

    return write


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (LOGGER, {"columns": (2, 4), "scale": (1e-3, 1e3)}),
        (LOGGER, {"columns": ("time", "Force [kN]"), "scale": ("ms", "kN"), "units": "mm"}),
        (SCOPE, {"columns": (4, 5)}),
        ("# F t(s) x\n0 0 7\n1500 5e-4 7\n-1000 2e-3 7", {"columns": ("t", "F")}),
        ("n,p\n2,0\n3,1500\n6,-1000", {"scale": ("0.5 ms", 1), "shift": -1e-3}),
    ],
)
def test_columns_are_picked_and_converted(file, text, options):
    table = ax.Table.read(file(text), **options)
    assert np.array([table.times, table.factors]) == pytest.approx(np.array([[0, 5e-4, 2e-3], [0, 1500, -1000]]))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (SCOPE, {}, r"columns=\(4, 5\)"),
        (SCOPE + ",,,0.003,0,\n", {}, r"columns=\(4, 5\)"),
        (LOGGER, {}, r"columns=\(2, 3\)"),
        (LOGGER, {"columns": (2, 9)}, "counted from 1.* 2, 3, 4"),
        (LOGGER, {"columns": (2, 3)}, "line 4: a time or a factor is missing"),
        (LOGGER, {"columns": ("Time", "Forse [kN]")}, "Did you mean 'Force"),
        (LOGGER + "Total;2,5;41;0,5", {"columns": (2, 4)}, "line 6: .*'Total'"),
        (LOGGER, {"columns": (0, 1)}, "1 or more"),
        (LOGGER, {"columns": (2, 4), "scale": 1e-3}, "a pair"),
        (LOGGER, {"columns": (2, 4), "scale": ("mm", 1)}, "must be a time"),
        (LOGGER, {"columns": (2, 4), "scale": (1, "kN")}, "system of units"),
    ],
)
def test_a_wrong_choice_of_columns_is_refused(file, text, options, message):
    with pytest.raises(ax.AxifemError, match=message):
        ax.Table.read(file(text), **options)


@pytest.mark.parametrize(
    ("header", "cure"),
    [
        *((f"{title},p", "0.001") for title in ("time (ms)", "t_ms", "Zeit in ms", "# t/ms", "TimeMs", "t,p\n[ms]")),
        ("Time [µs],p", "1e-06"),
        ("minutes,p", "60"),
        ("X,CH1,Start,Increment,\nSequence,Volt,-2e-3,5e-4", r"0.0005, 1\) and shift=-0.002"),
        ("Sample rate: 2 kHz\nn,p", "0.0005"),
        ("Sample,p", "0.001"),
    ],
)
def test_times_that_are_not_seconds_are_kept_and_warned_of(file, header, cure):
    path = file(f"{header}\n0,0\n1,1\n2,0\n")
    with pytest.warns(ax.AxifemWarning, match=rf"scale=\({cure}"):
        assert ax.Table.read(path).times.tolist() == [0, 1, 2]
    assert ax.Table.read(path, scale=(1, 1)).times.tolist() == [0, 1, 2]


@pytest.mark.parametrize("form", ["{},{}", "{};{};", '"{}","{}"', "  {}  {}"])
def test_a_long_file_reads_and_its_late_faults_have_their_line(read, form):
    times = np.arange(12_000) / 16
    lines = [form.format(*(f"{x:.4f}".replace(".", "." if form == "{},{}" else ",") for x in (t, -t))) for t in times]
    assert read("\n".join(lines)) == (times.tolist(), (-times).tolist())
    for row, message in ((("1e9", "nan"), "not a number"), (("1", "1"), "must increase")):
        with pytest.raises(ax.AxifemError, match=f"line 11001: .*{message}"):
            read("\n".join([*lines[:11_000], form.format(*row), *lines[11_000:]]))
