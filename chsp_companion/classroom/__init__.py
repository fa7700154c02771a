"""What a teacher hands out: the book with its slides, and the homework."""
