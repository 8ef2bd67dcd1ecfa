"""What the models' commands share: their flags and their output files."""
