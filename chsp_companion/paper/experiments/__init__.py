"""The experiments of §5: `runner` makes the CSV, `summary` reads it."""
