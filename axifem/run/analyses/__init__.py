"""How a case runs each type of analysis: a file for each, and their list in ``_kinds``."""
