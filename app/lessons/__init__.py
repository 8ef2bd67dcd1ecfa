"""Reads lessons from TOML files. The solver fills in their numbers and checks their claims.

docs/lessons.md describes the format. The built-in files are in the models' folders. `compat/` has
all that repairs a file, or reads it as an earlier release did.
"""
