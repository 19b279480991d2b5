"""NAFEMS's punch with friction, or a linear solve of the same mesh. Usage: axifem_punch.py FOLDER contact|linear"""

import sys
import time
from pathlib import Path

import axifem as ax

section = ax.read_mesh(Path(sys.argv[1], "punch.msh"), apart=True)
model = ax.Model(section, {"punch": ax.Material(E=210e3, nu=0.3), "foundation": ax.Material(E=70e3, nu=0.3)})
model.fix("base")
model.pressure("top", 100)
if sys.argv[2] == "contact":
    model.contact("face", "seat", friction=0.1)
else:
    model.fix("face", z=0)
static, began = ax.static, time.perf_counter()
state = static(model)
ax.echo("ms a step:", 1e3 * (time.perf_counter() - began))
ax.echo("Answer:", state.displacement(0, 0).z)
