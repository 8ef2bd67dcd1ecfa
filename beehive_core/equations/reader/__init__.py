"""Reads a text: into tokens, then into a syntax tree for each line, and then checks the whole.

The text is only ever data. Nothing here, or after it, hands it to Python or to a compiler.
"""
