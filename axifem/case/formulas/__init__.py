"""The formulas of a case file, which are parsed and never run. Private."""
