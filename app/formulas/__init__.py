"""Typesets formulas that are written as typed equations are, for any model or lesson."""
