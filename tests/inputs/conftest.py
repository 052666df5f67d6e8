import pytest

from mixsheet.inputs.formats import xlsx


@pytest.fixture(params=["openpyxl", "calamine"])
def either_reader(request, monkeypatch):
    """The path for large files must read and refuse exactly as the ordinary one does."""
    monkeypatch.setattr(xlsx, "FAST_FROM", 0 if request.param == "calamine" else 10**12)
