"""Pictures and animations of fields. Private."""
