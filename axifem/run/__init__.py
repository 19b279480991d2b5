"""From a case to its output folder. Private."""
