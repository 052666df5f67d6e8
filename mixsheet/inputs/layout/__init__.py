"""Finds the table on a sheet, and sets apart what is no entry of it.

In the order of the work:

    sheet_names     which sheets are read
    tables, headers where the table stands, and what each column means
    column_keys     the keys of columns that the schema does not name
    rows, sum_rows  which rows are entries, and which are totals or notes
    surroundings    titles, hidden cells and struck-through cells
    own_columns     the columns that are not read
"""
