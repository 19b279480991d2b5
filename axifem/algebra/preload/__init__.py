"""The matrices and the eigenproblems of small motion about a static state. Private."""
