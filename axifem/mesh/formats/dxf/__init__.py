"""Drawings from CAD programs, read as data with ezdxf. Private."""
