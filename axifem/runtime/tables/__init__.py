"""Columns of numbers from a file, as spreadsheets and loggers save them. Private."""
