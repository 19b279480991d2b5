"""Curves to faces to cells: what outlines, DXF files and STEP files share. Private."""
