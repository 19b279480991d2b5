"""Lamé's tube with five million unknowns in u_r and u_z. Prints the relative error of u_r at the bore."""

import axifem as ax

model = ax.Model(ax.rectangle(r=(1, 2), z=(0, 2), cells=(560, 1120)), ax.Material(nu=0.3))
model.fix(["bottom", "top"], z=0)
model.pressure("inner", 1)
ax.echo("Answer:", abs(ax.static(model).displacement(1, 1).r / (1.3 * (0.4 + 4) / 3) - 1))
