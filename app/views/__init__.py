"""One part of the page a file: its layout beside its callbacks.

The scripts in assets/ hold the state. They find buttons by their data-* attributes, and ask the
callbacks here through channels.
"""
