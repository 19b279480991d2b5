"""The analyses of a model that sums wavenumbers. Private."""
