"""Reads the values of an .xlsx or .xlsb file with calamine, a fast library written in Rust."""

import io
from functools import cached_property
from typing import Any


class CalamineReader:
    """A workbook that is opened when its first sheet is asked for."""

    def __init__(self, content: bytes) -> None:
        self._content = content

    @cached_property
    def _book(self) -> Any:
        from python_calamine import CalamineWorkbook

        return CalamineWorkbook.from_filelike(io.BytesIO(self._content))

    def rows(self, sheet_name: str) -> list[list[Any]]:
        """The whole rectangle from A1 to the furthest value. Blanks and error values both come as empty text."""
        try:
            sheet = self._book.get_sheet_by_name(sheet_name)
            return sheet.to_python(skip_empty_area=False)
        except BaseException as error:
            # A panic in Rust is no Exception, so callers would miss it. Its class cannot be imported.
            if type(error).__name__ == "PanicException":
                raise ValueError(str(error)) from error
            raise
