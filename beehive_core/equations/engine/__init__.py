"""The one kernel that solves any program, for many hives side by side.

Numba compiles it once. A model reaches it only as arrays of numbers, so a new text costs no
compiling. Read kernel.py first.
"""
