"""The analyses of heat conduction, with their checks. Private."""
