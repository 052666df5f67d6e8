"""The model and its audit share a compiler, so the oracle that judges them must share nothing with either."""

import json
import subprocess
import sys
from pathlib import Path

USE_THE_ORACLE = """
import json, sys
import oracle

oracle.Linear(0).best()
oracle.Linear(0).sheets()
oracle.by_enumeration(oracle.tiny_problem(0))
oracle.sheets_of(oracle.tiny_problem(0))
oracle.catalogue(5, 2)
print(json.dumps(list(sys.modules)))
"""


def test_importing_and_using_the_oracle_loads_no_part_of_mixsheet():
    run = subprocess.run(
        [sys.executable, "-c", USE_THE_ORACLE], cwd=Path(__file__).parent, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    packages = {module.split(".")[0] for module in json.loads(run.stdout)}
    assert "oracle" in packages
    assert "mixsheet" not in packages
