from pathlib import Path

from launch import ROOT


def test_each_listed_demo_is_copied_with_what_it_reads(axifem, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    listing = axifem("demo")
    for name in {path.stem for path in (ROOT / "demos").glob("*.*") if path.suffix in (".py", ".toml")}:
        assert f"  {name} " in listing
        axifem("demo", name)
    for folder in ("demos", "meshes"):
        assert {path.name for path in Path(folder).iterdir()} == {path.name for path in (ROOT / folder).glob("*.*")}


def test_a_copy_that_was_edited_is_kept(axifem, tmp_path):
    axifem("demo", "vessel", "--out", tmp_path)
    axifem("demo", "vessel", "--out", tmp_path)
    (tmp_path / "demos/vessel.py").write_text("mine")
    assert "exists already" in axifem("demo", "vessel", "--out", tmp_path, status=2)
    assert (tmp_path / "demos/vessel.py").read_text() == "mine"
    assert "Did you mean 'vessel'" in axifem("demo", "vesel", status=2)
