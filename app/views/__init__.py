"""The parts of the page that all models share, a file each, with their callbacks.

The scripts in assets/ hold the page's state. They learn what a part does from its data-*
attributes, which `parts.py` writes.
"""
