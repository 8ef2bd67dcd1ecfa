"""A tab or a part of the page a file: its layout beside its callbacks.

The scripts in assets/ hold the state. They find what to do in the data-* attributes.
"""
