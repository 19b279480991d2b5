"""Joints among the matrices. Only a model that has some loads this folder, and SciPy with it."""
