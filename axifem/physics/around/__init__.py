"""Loads that vary round the axis, split into wavenumbers. Private."""
