"""HTTP: the assembled app, its routes, guards and static files, and how it starts."""
