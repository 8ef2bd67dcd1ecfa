"""Your own equations, typed as text. This is ours."""
