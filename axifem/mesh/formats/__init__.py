"""A file or a folder for each format that a section is read from. Private."""

SUFFIXES = (".geo", ".geo_unrolled", ".msh", ".dxf", ".step", ".stp", ".inp")
