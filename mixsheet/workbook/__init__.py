"""Files in: cells, tables, checks; the template and samples; Excel Solver import."""
