"""The problems of all the files published*.py."""

import importlib
from pathlib import Path

_FILES = sorted(path.stem for path in Path(__file__).parent.glob("published*.py"))
PROBLEMS = [problem for name in _FILES for problem in importlib.import_module(name).PROBLEMS]
