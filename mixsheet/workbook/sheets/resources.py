"""The Resources sheet."""

import numpy as np

from mixsheet import schema
from mixsheet.problem import Places, Resources, blank_as
from mixsheet.workbook import numbers
from mixsheet.workbook.names import Roster, readings, text_of
from mixsheet.workbook.reading import Reading

SHEET = schema.RESOURCES
_NONE = np.zeros(0)
NO_RESOURCES = Resources((), (), _NONE, _NONE, (), _NONE, _NONE, _NONE, Places())


def read_resources(reading: Reading) -> Resources | None:
    """None if the sheet is there but its table was not found."""
    table = reading.table(SHEET, "name", needs=("capacity",))
    if table is None:
        return None if reading.grid(SHEET) else NO_RESOURCES
    table = reading.entries(table, "name")
    reading.other_columns(table, SHEET)
    names = reading.unique_names(table, "name", SHEET["name"])
    headed = table.known["capacity"].unit
    typed = [numbers.parse(text_of(value)) for value in table.values(table.known["capacity"])]
    units = [
        unit or next(filter(numbers.unit_size, (readings(name)[-1][1], headed, own.unit if own else "")), "")
        for name, unit, own in zip(names, reading.values.texts(table, "unit"), typed)
    ]
    # "Machine hours" tells what 1:30 means, even with no Unit to show.
    reading.units = [
        unit or (name if (numbers.unit_size(name) or [""])[0] == "time" and len(name) > 3 else "")
        for name, unit in zip(names, units)
    ]
    reading.resources = Roster(names)
    capacity = reading.required(table, SHEET["capacity"], reading.units)
    extra = {
        key: reading.values.numbers(table, SHEET[key], units="" if key == "extra_cost" else reading.units).values
        for key in ("extra_cost", "extra_capacity", "extra_block")
    }
    extra["extra_capacity"][np.isinf(extra["extra_capacity"])] = np.nan
    return Resources(
        names=names,
        units=tuple(units),
        capacity=np.where(np.isinf(capacity), np.nan, capacity),
        multiplier=blank_as(reading.values.numbers(table, SHEET["multiplier"]).values, 1.0),
        direction=tuple(key or schema.AT_MOST for key in reading.values.choices(table, SHEET["direction"])),
        places=table.places(),
        **extra,
    )
