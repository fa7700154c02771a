"""The solvers behind one small interface. Each is imported when it is first used."""
