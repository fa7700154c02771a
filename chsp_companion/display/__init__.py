"""Results as HTML, and the progress of a solve. Unlike the widgets, these load in no time."""
