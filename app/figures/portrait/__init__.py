"""Draws a phase portrait for any model, which describes its own with the records in `parts.py`."""
