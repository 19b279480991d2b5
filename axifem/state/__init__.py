"""What analyses return: a thin front over results/, files/ and pictures/. Private."""
