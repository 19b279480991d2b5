"""A section, its names, its checks and its refinement. Private."""
