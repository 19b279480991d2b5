"""The sections of a report: a file for each, and their order in ``_page``."""
