"""Work that is too slow for every request: caches, and the queue behind background callbacks."""
