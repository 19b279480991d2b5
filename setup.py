"""Puts the demos and the manual into the wheel, from their one place in the repository. See also pyproject.toml."""

from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

SHIPPED = ("README.md", "LICENSE", "demos/*.*", "meshes/*.*", "docs/*.md", "docs/images/*.*")


class BuildWithDemos(build_py):
    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            for source in (path for pattern in SHIPPED for path in Path().glob(pattern) if path.is_file()):
                target = Path(self.build_lib, "axifem", "_shipped", source)
                self.mkpath(str(target.parent))
                self.copy_file(str(source), str(target))


setup(cmdclass={"build_py": BuildWithDemos})
