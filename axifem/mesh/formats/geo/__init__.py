"""gmsh's scripts, which gmsh runs. Private."""
