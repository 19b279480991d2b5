"""The calls that fill a model, by their kind. ``Model`` has them all. Private."""
