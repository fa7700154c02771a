"""People's own tables, as CSV files and workbooks, and the wall chart. Start with reading.py."""
