"""Our model of winters, swarms and new queens."""
