"""The charts of the Equations tab, and its typeset formulas."""
