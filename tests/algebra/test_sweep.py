"""A sweep from a basis, against MUMPS's direct solution of each frequency."""

import numpy as np
import pytest

import axifem as ax
from axifem.algebra import _projection
from axifem.algebra._direct_response import DirectResponse
from axifem.runtime._ranks import largest
from axifem.state._state import solution_of

BAND = np.linspace(0, 90e3, 31)


def tube(nu=0.3, losses=(0.01, 0.01), n=0):
    section = ax.rectangle(r=(0.02 * (n == 0), 0.05), z=(0, 0.2), cells=(5, 20))
    section.name_region("low", lambda r, z: z < 0.1)
    section.name_region("high", lambda r, z: z > 0.1)
    materials = {
        name: ax.Material(E=210e9, nu=nu, density=7850, loss_factor=loss)
        for name, loss in zip(("low", "high"), losses, strict=True)
    }
    return ax.Model(section, materials, wavenumber=n)


def pushed(model, *, then=lambda model: None):
    model.fix("bottom")
    model.traction("top", z=1e6, theta=1e6)
    then(model)
    return model


def shaken(model):
    model.fix("bottom", z=1e-6, r=0, theta=1e-5 * model.r)
    return model


MODELS = {
    "one loss factor": lambda: pushed(tube()),
    "two loss factors": lambda: pushed(tube(losses=(0.2, 0))),
    "Rayleigh": lambda: pushed(tube(losses=(0, 0)), then=lambda m: m.damping(mass=500, stiffness=1e-8)),
    "dashpots": lambda: pushed(tube(losses=(0, 0)), then=lambda m: m.absorb("outer")),
    "undamped": lambda: pushed(tube(losses=(0, 0))),
    "a moving support": lambda: shaken(tube()),
    "rubber": lambda: pushed(tube(nu=0.499)),
    "bending": lambda: pushed(tube(n=1)),
}


def compare(model, frequencies, monkeypatch):
    """The largest difference, as a share of the response, and how many frequencies were solved directly."""
    direct, respond = [], DirectResponse.respond
    with monkeypatch.context() as patch:
        patch.setattr(DirectResponse, "respond", lambda *given: (direct.append(1), respond(*given))[1])
        swept = [solution_of(state).nodal(0) for state in ax.harmonic(model, frequencies)]
    monkeypatch.setattr(_projection.Projection, "respond", lambda *_: None)
    alone = [solution_of(state).nodal(0) for state in ax.harmonic(model, frequencies)]
    return max(largest(a - b) / largest(b) for a, b in zip(swept, alone, strict=True)), len(direct)


@pytest.mark.parametrize("name", MODELS)
def test_a_sweep_gives_what_its_frequencies_give_one_by_one(name, monkeypatch):
    difference, direct = compare(MODELS[name](), BAND, monkeypatch)
    assert difference < 1e-8
    assert direct <= 1


def test_a_full_basis_starts_again(monkeypatch):
    monkeypatch.setattr(_projection, "_MOST_VECTORS", 16)
    assert compare(pushed(tube()), np.random.default_rng(0).permutation(BAND), monkeypatch)[0] < 1e-8


def test_a_resonance_that_the_load_does_not_excite_is_still_found():
    model = tube(losses=(0, 0))
    model.fix(["bottom", "top"])
    antisymmetric = next(m for m in ax.modal(model, count=9) if not m.torsional and m.effective_mass > 0.1).frequency
    model.pressure("inner", 1e6)
    with pytest.warns(ax.AxifemWarning, match="undamped resonance"):
        list(ax.harmonic(model, [*np.linspace(1e3, 0.9 * antisymmetric, 9), antisymmetric * (1 + 2e-5)]))
