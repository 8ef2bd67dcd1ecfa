"""The figures of the seasons model."""
