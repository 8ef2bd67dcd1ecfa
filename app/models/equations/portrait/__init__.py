"""The phase portrait of typed equations, whose every part is found numerically."""
