"""Drawings from CAD programs, read as data with ezdxf. Private."""

import warnings

with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # ezdxf uses pyparsing's old names
    import ezdxf  # noqa: F401
