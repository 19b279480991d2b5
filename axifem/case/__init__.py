"""TOML and formulas to a checked case, and to its models. Solves nothing. Private."""
