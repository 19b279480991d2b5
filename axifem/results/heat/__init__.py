"""What follows from a field of temperature: probes, flux and flows. Private."""
