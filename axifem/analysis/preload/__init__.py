"""Buckling, vibration about a static state, and whirl. Private."""
