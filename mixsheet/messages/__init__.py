"""What mixsheet tells the user about their input and its run, and the errors that it raises."""

from mixsheet.messages.cells import NOWHERE, Cell, address, column_letters
from mixsheet.messages.codes import Code, Level
from mixsheet.messages.errors import InputError, OutputError, SolverError, refusal
from mixsheet.messages.log import Log
from mixsheet.messages.message import Message

__all__ = [
    "NOWHERE",
    "Cell",
    "Code",
    "InputError",
    "Level",
    "Log",
    "Message",
    "OutputError",
    "SolverError",
    "address",
    "column_letters",
    "refusal",
]
