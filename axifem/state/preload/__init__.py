"""What buckling and Campbell analyses return. Private."""
