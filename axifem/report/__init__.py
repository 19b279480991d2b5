"""A summary to the terminal and to report.html. Private."""
