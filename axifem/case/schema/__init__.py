"""The keys of a case file, and the kinds of their values. Private."""
