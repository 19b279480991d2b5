"""A thermal shock in a pipe, with the peak stress of every step. Usage: axifem_heat.py CELLS STEPS"""

import sys

import axifem as ax
from axifem.results._peaks import STRESS
from axifem.state._state import peaks_of

cells, steps = map(int, sys.argv[1:3])
section = ax.rectangle(r=(0.1, 0.15), z=(0, 0.05), cells=(cells, cells))
steel = ax.Material(E=210e9, nu=0.3, expansion=12e-6, density=7850, conductivity=45, specific_heat=480)
heat = ax.Heat(section, steel)
heat.convection("inner", h=5000, ambient=300)
fields = list(ax.unsteady(heat, dt=0.5, steps=steps, start=20))
model = ax.Model(section, steel)
model.fix("bottom", z=0)
model.temperature(fields, reference=20)
peaks = [peaks_of(state)[STRESS] for state in ax.quasistatic(model, [field.time for field in fields[1:]])]
ax.echo("Answer:", fields[-1].temperature(0.15, 0.05), max(peaks))
