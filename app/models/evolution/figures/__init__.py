"""The figures of the evolution model."""
