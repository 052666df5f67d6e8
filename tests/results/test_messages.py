"""Messages as a caller's program meets them."""

import pytest
from support import write_book

import mixsheet


def test_the_level_and_the_code_of_a_message_are_plain_strings(tmp_path):
    source = write_book(tmp_path / "empty.xlsx", {"Products": [["Product", "Price", "Variable cost"]]})
    with pytest.raises(mixsheet.InputError) as refused:
        mixsheet.read(source)
    message = refused.value.messages[0]
    assert repr((message.level, message.code)) == "('error', 'no_products')"
