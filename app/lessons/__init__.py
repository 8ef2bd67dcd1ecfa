"""Lessons are TOML files. The solver fills in their numbers and checks their claims.

docs/lessons.md describes the format.
"""
