"""A file or a folder for each format that a section is read from. Private."""
