"""The damped sweep of ngsolve_sweep.py. Usage: axifem_sweep.py COUNT"""

import sys
import time

import numpy as np

import axifem as ax

tube = ax.rectangle(r=(0.02, 0.05), z=(0, 0.2), cells=(40, 120))
model = ax.Model(tube, ax.Material(E=210e9, nu=0.3, density=7850, loss_factor=0.01))
model.fix("bottom")
model.pressure("top", 1e6)
harmonic, began = ax.harmonic, time.perf_counter()
peak = max(abs(state.displacement(0.035, 0.2).z) for state in harmonic(model, np.linspace(1e3, 6e4, int(sys.argv[1]))))
ax.echo(f"ms a step: {1e3 * (time.perf_counter() - began):.1f}")
ax.echo("Answer:", peak)
