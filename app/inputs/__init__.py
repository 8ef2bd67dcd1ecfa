"""Text to checked values: typed numbers, links, presets and settings."""
