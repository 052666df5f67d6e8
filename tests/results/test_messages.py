"""Messages as a script meets them, and the log that gathers them."""

import pickle

import pytest
from support import answer, problem_of, write_book

import mixsheet
from mixsheet.messages import Cell, Code, Log, address


def test_to_dict_gives_the_level_and_the_code_as_plain_strings():
    (message,) = answer({"Products": [["Product", "Margin", "Max sales"], ["Bread", 6, 80]]})["messages"]
    assert (repr(message["level"]), repr(message["code"])) == ("'note'", "'margin_only'")


def test_an_input_error_survives_the_way_back_from_another_process():
    with pytest.raises(mixsheet.InputError) as caught:
        problem_of({"Products": [["Product", "Margin"], ["Bread", "ask"]]})
    returned = pickle.loads(pickle.dumps(caught.value))
    assert [(m.level, m.code, m.cell) for m in returned.messages] == [("error", "not_a_number", "B2")]


def test_errors_come_first_and_beyond_ten_alike_the_rest_are_counted():
    log = Log()
    log.note(Code.SYNONYM, Cell("Products", "A1"), "A note")
    for row in range(13):
        log.error(Code.MISSING, Cell("Products", address(row, 1)), "Blank")
    told = [str(message) for message in log.messages()]
    assert told[:10] == [f"Products!B{row}: Blank" for row in range(1, 11)]
    assert told[10:] == ["Products: … and 3 more of the same kind.", "Products!A1: A note"]


def test_the_level_and_the_code_of_a_message_are_plain_strings(tmp_path):
    source = write_book(tmp_path / "empty.xlsx", {"Products": [["Product", "Price", "Variable cost"]]})
    with pytest.raises(mixsheet.InputError) as refused:
        mixsheet.read(source)
    message = refused.value.messages[0]
    assert repr((message.level, message.code)) == "('error', 'no_products')"
