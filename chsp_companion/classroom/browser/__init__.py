"""What runs on Pyodide, in the book's web worker. There are no threads, no matplotlib and no OR-Tools."""
