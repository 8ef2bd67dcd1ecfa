"""What a model and a hive are, and how typed numbers, links and settings become checked values."""
