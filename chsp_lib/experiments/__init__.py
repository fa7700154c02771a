"""The experiments of §5 on open solvers: `runner` makes the CSV, `summary` reads it."""
