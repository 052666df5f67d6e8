"""Files in: from cells to a checked Problem. Also the template, the samples and the Excel Solver import."""
