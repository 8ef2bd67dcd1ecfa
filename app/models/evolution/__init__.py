"""Our model of inherited altruism."""
