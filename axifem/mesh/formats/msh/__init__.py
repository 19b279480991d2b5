"""gmsh's meshes, read as data. Private."""
