"""Questions that take several solves: why this cycle time, what would help, and where a model is wrong."""
