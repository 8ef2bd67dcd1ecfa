"""The figures of the paper's model."""
