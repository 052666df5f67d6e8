"""Input sheets as lists of rows, the header first. The oracle uses these, so nothing here may import mixsheet."""


def settings(**values):
    """The Settings sheet. An underscore in a keyword stands for a space."""
    return [["Setting", "Value"], *([key.replace("_", " "), value] for key, value in values.items())]


def rows_of(entries):
    """Dictionaries as a sheet."""
    header = list(dict.fromkeys(key for entry in entries for key in entry))
    return [header, *([entry.get(key) for key in header] for entry in entries)]
