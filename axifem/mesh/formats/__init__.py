"""A file or a folder for each format that a section is read from. Private."""

SUFFIXES = (".geo", ".geo_unrolled", ".msh", ".dxf", ".step", ".stp", ".inp")
METRES = {"m": 1.0, "mm": 1e-3, "in": 0.0254}  # the length in each system of units
