"""Errors, ranks, the launch, safe writing, and decoding text and tables. Private."""
