"""What stands on the Settings sheet but is no setting. None of it is dropped without a word."""

import math
from collections.abc import Collection

import numpy as np

from mixsheet.i18n import _
from mixsheet.inputs.cells import Grid, Percent, is_filled
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout import surroundings
from mixsheet.inputs.layout.figures import figures_of, is_number
from mixsheet.inputs.sheets.cost_names import names_a_total
from mixsheet.inputs.sheets.setting_entries import SettingEntry
from mixsheet.inputs.text.names import contains, is_marked_own, near_miss, normalise, text_of
from mixsheet.messages import Code
from mixsheet.problem import schema
from mixsheet.problem.schema import Column

MAX_CELLS_CHECKED = 2000
MARK_WITHIN = 3  # a "Note:" in this many cells from the edge marks its whole row or column as the user's own
MIN_NAME_LENGTH = 5  # a shorter name, such as "tax", resembles too many labels
_YEAR_LABELS = ("year", "ano", "exercicio")


def report_strays(
    reading: Reading, strays: list[SettingEntry], fixed_costs: float, given_keys: Collection[str]
) -> None:
    """Report the entries whose labels are no settings.

    `fixed_costs` is NaN if there are none, and `given_keys` are the settings that the sheet does have.
    """
    figures = figures_of(np.array([entry.value for entry in strays], dtype=object))
    # Figures that itemise the fixed costs, or repeat their total, are already counted.
    itemise_fixed_costs = len(strays) > 1 and math.isclose(np.nansum(figures), fixed_costs)
    absent_labels = _absent_settings(given_keys)
    for entry, figure in zip(strays, figures):
        repeats_fixed_costs = names_a_total(entry.label) and math.isclose(figure, fixed_costs)
        _report_stray(reading, entry, absent_labels, is_counted=itemise_fixed_costs or repeats_fixed_costs)


def _absent_settings(given_keys: Collection[str]) -> dict[str, str]:
    """The label of each setting that was not given, by each of the names that it may go by.

    A setting of a later format is left out, so that no row of the user's own is refused for resembling it.
    """
    labels = {}
    for setting in schema.SETTING_ROWS:
        if setting.key in given_keys or setting.is_later:
            continue
        for name in (setting.en, setting.pt, *setting.synonyms):
            if len(name) >= MIN_NAME_LENGTH:
                labels[name] = setting.label
    return labels


def _report_stray(reading: Reading, entry: SettingEntry, absent_labels: dict[str, str], is_counted: bool) -> None:
    """A slip for a setting is an error, a figure that may be meant to count is a warning, and the rest is a note."""
    label = entry.label
    reading.inputs.leave_out(entry.label_cell, label, _("Not a setting"))
    is_figure = is_number(entry.value) and not is_marked_own(label)
    meant = _setting_meant(label, absent_labels, is_figure)
    if meant is not None:
        _refuse_near_miss(reading, entry, meant)
        return

    later = _later_setting_meant(entry)
    if later is not None:
        _warn_of_unread_choice(reading, entry, later)
        return

    text = _("“{label}” is not a setting, so its value is not used.", label=label)
    is_year = normalise(label) in _YEAR_LABELS and not surroundings.is_amount(entry.value)
    if is_figure and not is_counted and not is_year:
        reading.log.warning(Code.OWN_SETTING, entry.label_cell, f"{text} {_advice_on_figure(entry)}")
        return
    reading.log.note(Code.OWN_SETTING, entry.label_cell, text)
    if not is_marked_own(label):
        reading.quantities.remarks.read(text_of(entry.value), entry.cell)


def _setting_meant(label: str, absent_labels: dict[str, str], is_figure: bool) -> str | None:
    """The absent setting that a label misspells; or, beside a figure, one whose name it contains."""
    misspelt = near_miss(label, absent_labels)
    if misspelt:
        return absent_labels[misspelt]
    if is_figure:
        for name, setting_label in absent_labels.items():
            if contains(label, name):
                return setting_label
    return None


def _later_setting_meant(entry: SettingEntry) -> Column | None:
    """The setting of a later format that the entry may be a try at: it has about that name, and no figure."""
    if is_number(entry.value) or is_marked_own(entry.label):
        return None
    for setting in schema.SETTING_ROWS:
        if setting.is_later and near_miss(entry.label, (setting.en, setting.pt)):
            return setting
    return None


def _warn_of_unread_choice(reading: Reading, entry: SettingEntry, setting: Column) -> None:
    text = _(
        "This row was left out. If it is the setting “{setting}”, name it so and type one of its choices: {choices}. "
        "If it is only for you, name it “Note: {label}”.",
        setting=setting.label,
        choices=", ".join(f"“{choice.label}”" for choice in setting.choices),
        label=entry.label,
    )
    reading.log.warning(Code.OWN_SETTING, entry.label_cell, text)


def _refuse_near_miss(reading: Reading, entry: SettingEntry, meant: str) -> None:
    text = _("“{label}” is not a setting.", label=entry.label)
    text += " " + _("Did you mean “{suggestion}”?", suggestion=meant)
    if meant == schema.SETTING["tax_rate"].label:
        text += " " + _("That is the tax on profit. A tax on sales belongs in Cost % of price, on Products.")
    reading.log.error(Code.NEAR_MISS, entry.label_cell, text)


def _advice_on_figure(entry: SettingEntry) -> str:
    """How to make a stray figure count, or to mark it as the user's own."""
    if isinstance(entry.value, Percent) or "%" in text_of(entry.value):
        return _(
            "If it is the tax on profit, name it Tax rate; if it is only for you, “Note: {label}”.", label=entry.label
        )
    after_colon = entry.label.split(":")[-1].strip()
    return _(
        "If it is a fixed cost, name it “Fixed costs: {name}”; if it is only for you, “Note: {label}”.",
        name=after_colon or entry.label,
        label=entry.label,
    )


def warn_of_other_numbers(reading: Reading, grid: Grid, entries: list[SettingEntry]) -> None:
    """Warn of amounts that are no entry's value: a second column of values, or a value with no name."""
    value_cells = {entry.cell for entry in entries}
    filled_places = np.argwhere(is_filled(grid.cells))
    for row, column in filled_places[:MAX_CELLS_CHECKED].tolist():
        cell = grid.cell(row, column)
        value = grid.cells[row, column]
        if cell in value_cells or not surroundings.is_amount(value) or _is_in_marked_line(grid, row, column):
            continue
        text = _(
            "The number {number} was left out: only the one value beside each setting's name is read. Move it "
            "there if it should count, or head its column “Note:”.",
            number=text_of(value),
        )
        reading.log.warning(Code.LEFT_OUT, cell, text)
        reading.inputs.leave_out(cell, text_of(value), _("Numbers that are not used"))


def _is_in_marked_line(grid: Grid, row: int, column: int) -> bool:
    """Whether the cell's row or column starts with "Note:"."""
    start_of_row = grid.cells[row, :MARK_WITHIN]
    top_of_column = grid.cells[:MARK_WITHIN, column]
    return any(is_marked_own(text_of(value)) for value in (*start_of_row, *top_of_column))
