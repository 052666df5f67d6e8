"""Finds the rows of a table that add up or average other rows, by their names and by arithmetic.

Read as a product, a total would add its sales to the plan a second time. A name alone does not settle the matter:
"Total Care" may be a product, and "Furniture" may be a subtotal.
"""

from mixsheet.inputs.layout.sum_rows.hints import Hint, hint_of, hints_among, is_total
from mixsheet.inputs.layout.sum_rows.search import sum_rows
from mixsheet.inputs.layout.sum_rows.verdicts import TableEntries, Verdict

__all__ = ["Hint", "TableEntries", "Verdict", "hint_of", "hints_among", "is_total", "sum_rows"]
