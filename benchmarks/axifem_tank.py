"""Wind on an open tank. Usage: axifem_tank.py DEGREE ALONG"""

import math
import statistics
import sys
import time

import ufl

import axifem as ax

WIND = (-0.5, 0.4, 0.8, 0.3, -0.1, -0.05)


def tank(degree: int, along: int) -> list[float]:
    wall = ax.rectangle(r=(4.975, 5.025), z=(0, 10), cells=(1, along))
    model = ax.Model(wall, ax.Material(E=200e9, nu=0.3), degree=degree, wavenumber="all")
    model.fix("bottom")
    model.pressure("outer", 1000 * sum(a * ufl.cos(n * model.theta) for n, a in enumerate(WIND)))
    state = ax.static(model)
    return [*state.displacement(5, 10, angle=[0, math.pi / 2, math.pi]).r, state.stress(5, 2, angle=0).zz]


def main() -> None:
    seconds = []
    for _ in range(5):
        began = time.perf_counter()
        answer = tank(*map(int, sys.argv[1:3]))
        seconds.append(time.perf_counter() - began)
    ax.echo(f"ms a step: {1e3 * statistics.median(seconds)}\nAnswer:", *answer)


if __name__ == "__main__":
    main()
