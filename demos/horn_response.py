"""An ultrasonic horn: the response of its tip to a force on its base, near the half-wave resonance at 20 kHz."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import axifem as ax

LENGTH = 0.134

section = ax.read_mesh(Path(__file__).resolve().parents[1] / "meshes/horn.geo")
model = ax.Model(section, ax.Material(E=114e9, nu=0.34, density=4430, loss_factor=0.002))  # titanium alloy
model.force("base", z=100.0)

frequencies = np.linspace(19_600, 20_400, 81)
states = list(ax.harmonic(model, frequencies))
tip = np.array([state.displacement(0, LENGTH).z for state in states])  # complex amplitudes
peak = states[abs(tip).argmax()]

ax.echo(f"Resonance: {peak.frequency:.0f} Hz")
ax.echo(f"Tip amplitude: {1e6 * abs(tip).max():.2f} µm")
ax.echo(f"Gain: {abs(tip).max() / abs(peak.displacement(0, 0).z):.3f}")
peak.plot("von_mises", "results/horn.png", revolve=True)

if peak.u.function_space.mesh.comm.rank == 0:  # every rank has the curve, and one draws it
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    size, phase = figure.subplots(2, sharex=True, height_ratios=(2, 1))
    size.plot(frequencies / 1e3, 1e6 * abs(tip))
    size.set(title="The horn's tip, for 100 N on its base", ylabel="amplitude (µm)")
    phase.plot(frequencies / 1e3, np.degrees(np.unwrap(np.angle(tip))))
    phase.set(xlabel="frequency (kHz)", ylabel="phase (°)")
    figure.savefig("results/horn_response.png")
