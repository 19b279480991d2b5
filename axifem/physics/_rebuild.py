"""The same model on another mesh of its section."""

import dataclasses
import warnings
from collections.abc import Mapping

import ufl
from dolfinx import fem
from ufl import classes as c
from ufl.algorithms import expand_derivatives
from ufl.corealg.map_dag import map_expr_dag

from axifem.mesh._mesh import Mesh
from axifem.mesh._section import Section, mesh_of
from axifem.physics._long_sums import regrouped
from axifem.physics._materials import AnyMaterial
from axifem.physics._model import Model, recipe_of
from axifem.physics.around._angle import Angle
from axifem.runtime._errors import AxifemWarning


def rebuilt(model: Model, section: Section, *, degree: int | None = None) -> Model:
    """``section`` must have the names that the model uses. The model's own warnings are not given again."""
    old, new = mesh_of(model.section), mesh_of(section)
    material, formulation, calls = recipe_of(model)

    def moved_material(each: AnyMaterial) -> AnyMaterial:
        graded = {key: _moved(value, old, new) for key, value in vars(each).items() if isinstance(value, c.Expr)}
        return dataclasses.replace(each, **graded) if graded else each

    with warnings.catch_warnings(action="ignore", category=AxifemWarning):
        twin = Model(
            section,
            {name: moved_material(each) for name, each in material.items()}
            if isinstance(material, Mapping)
            else moved_material(material),
            degree=degree or model.degree,
            wavenumber=model.wavenumber,
            formulation=formulation,
        )
        for method, arguments, keywords in calls:
            given = {key: _moved(each, old, new) for key, each in keywords.items()}
            getattr(twin, method)(*(_moved(each, old, new) for each in arguments), **given)
    return twin


def _moved(given: object, old: Mesh, new: Mesh) -> c.Expr:
    """An expression in the other mesh's position, normal and time. Anything else stays as it is."""
    if not isinstance(given, c.Expr):
        return given

    def rebuild(node: c.Expr, *operands: c.Expr) -> c.Expr:
        if isinstance(node, c.Variable):
            return operands[0]
        if node is old.clock:
            return new.clock
        if isinstance(node, Angle):
            return Angle(new.dolfinx.ufl_domain())
        if isinstance(node, fem.Constant):
            return ufl.as_tensor(node.value.tolist()) if node.ufl_shape else ufl.as_ufl(float(node.value))
        if isinstance(node, c.GeometricQuantity):
            return type(node)(new.dolfinx.ufl_domain())
        return type(node)(*operands) if operands else node

    return map_expr_dag(rebuild, expand_derivatives(regrouped(given)))
