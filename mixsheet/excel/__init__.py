"""How a view is drawn in a workbook, and how that is safely written."""
