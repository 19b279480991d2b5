"""What follows from a sum of wavenumbers. Private."""
