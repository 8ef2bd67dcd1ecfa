"""The paper's model, which is the Explore tab, and the Paper tab."""
