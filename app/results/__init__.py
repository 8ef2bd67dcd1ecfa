"""Checked values to outcomes, sentences and data files."""
