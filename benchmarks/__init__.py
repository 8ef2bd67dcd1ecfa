"""Speed and load, measured against their targets. docs/performance.md has the method."""
