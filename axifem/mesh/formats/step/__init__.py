"""Solids and flat faces from CAD programs, which the OpenCASCADE in gmsh reads. Private."""
