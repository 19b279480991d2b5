"""The forced cylinder of oomph-lib's tutorial on axisymmetric linear elasticity.

A hollow cylinder is loaded so that u = cos t · (r³ cos z, r³ sin z, r³ z³). Run: mpirun -n 4 python cylinder.py
"""

import argparse
import sys
import warnings
from pathlib import Path

from ufl import cos, sin

import axifem as ax

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--validation", action="store_true", help="5 steps of 0.1, with Tecplot files")
parser.add_argument("--impulsive", action="store_true", help="start from rest, not from the exact solution")
parser.add_argument("--nu", type=float, default=0.3, help="Poisson's ratio (0.3)")
parser.add_argument("--youngs-modulus", type=float, help="Young's modulus (the material's default, 1)")
parser.add_argument("--lambda-sq", type=float, default=0.5, help="Λ², the scaled density (0.5)")
parser.add_argument("--nr", type=int, default=5, help="cells along r (5)")
parser.add_argument("--nz", type=int, default=10, help="cells along z (10)")
parser.add_argument("--degree", type=int, default=2, help="of the elements (2)")
parser.add_argument("--dt", type=float, help="the time step (0.01)")
parser.add_argument("--steps", type=int, help="how many (628)")
parser.add_argument("--out", type=Path, default=Path("RESLT"), help="the folder for results (RESLT)")
parser.add_argument("--tecplot", action="store_true", help="write oomph-lib's files for every step")
parser.add_argument("--no-output", action="store_true", help="write no file, and print only the last norms")


def forced_cylinder(section: ax.Section, args: argparse.Namespace) -> tuple[ax.Model, ax.ExactSolution]:
    modulus = {} if args.youngs_modulus is None else {"E": args.youngs_modulus}
    material = ax.Material(nu=args.nu, density=args.lambda_sq, **modulus)
    model = ax.Model(section, material, degree=args.degree, formulation="displacement")
    r, z, t = model.r, model.z, model.t
    E, nu, rho = material.E, material.nu, material.density
    lam, mu = E * nu / ((1 + nu) * (1 - 2 * nu)), E / (2 * (1 + nu))

    u_r, u_z, u_theta = r**3 * cos(z), r**3 * sin(z), r**3 * z**3
    model.fix(["outer", "bottom", "top"], r=u_r, z=u_z, theta=u_theta, amplitude=cos(t))
    model.traction(
        "inner",
        r=-(r**2) * cos(z) * (6 * mu + lam * (4 + r)),
        z=-mu * r**2 * sin(z) * (3 - r),
        theta=-2 * mu * r**2 * z**3,
        amplitude=cos(t),
    )
    model.body_force(
        r=-r * cos(z) * ((8 + 3 * r) * lam + (16 - r * (r - 3)) * mu + r**2 * rho),
        z=r * sin(z) * (-9 * mu + 4 * r * (lam + mu) + r**2 * (lam + 2 * mu - rho)),
        theta=-r * (8 * z**3 * mu + r**2 * (z**3 * rho + 6 * mu * z)),
        amplitude=cos(t),
    )
    return model, ax.ExactSolution(model, [cos(t) * u for u in (u_r, u_z, u_theta)])


def main(args: argparse.Namespace) -> None:
    warnings.filterwarnings("ignore", "The (strain|rotation) is not small")  # the equations are scaled, whatever E is
    dt = (0.1 if args.validation else 0.01) if args.dt is None else args.dt
    steps = (5 if args.validation else 628) if args.steps is None else args.steps
    section = ax.rectangle(r=(0.1, 1.1), z=(0.3, 2.3), cells=(args.nr, args.nz))
    model, exact = forced_cylinder(section, args)
    start = ax.Start(displacement=0, velocity=0, acceleration=0) if args.impulsive else exact.start()
    run = ax.transient(model, dt=dt, steps=steps, scheme=ax.Newmark(support_rates="update"), start=start)
    ax.echo(f"{model.unknowns} equations assigned")

    frames, shown = [], round(min(2.64 / dt, steps))
    with ax.Recorder(args.out / "cylinder.pvd") as series:
        for step, state in enumerate(run):
            if step == 0:
                ax.echo(
                    "Largest error in the initial u, v and a: {:g}, {:g}, {:g}".format(*exact.largest_errors(state))
                )
            if step == steps or not args.no_output:
                error, norm = exact.norms(state)
                ax.echo(f"Step {step}, t = {state.time:g}\nNorm of error: {error:.6g}\nNorm of solution: {norm:.6g}")
            if args.no_output:
                continue
            series.write(state)
            if args.tecplot or args.validation:
                exact.write_tecplot(state, args.out, step)
            if step % (steps // 80 + 1) == 0:
                frames.append(state)
            if step == shown:
                compared = state

    if not args.no_output and not args.validation:
        try:
            for field in ("u_r", "u_z", "u_theta"):
                exact.plot(compared, field, args.out / f"{field}.png")
            ax.animate(frames, "u_theta", args.out / "cylinder.gif")
        except ax.AxifemError as error:  # the numbers are safe even where nothing can be drawn
            ax.echo(error)


if __name__ == "__main__":
    try:
        main(parser.parse_args())
    except ax.AxifemError as error:
        ax.echo(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
