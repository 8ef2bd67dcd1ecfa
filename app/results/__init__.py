"""How any model's results are written: as words and numbers, as markup, and as data files."""
