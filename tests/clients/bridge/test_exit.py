import subprocess

import pytest

SIGNALLED_AT_EXIT = """
import atexit, signal, sys
from radartrack_bridge.cli import main

signal.signal(signal.SIGINT, signal.default_int_handler)
atexit.register(signal.raise_signal, signal.{name})
sys.exit(main())
"""


@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT"])
def test_a_signal_while_the_bridge_exits_adds_nothing_to_its_error(environment, tmp_path, name):
    program = SIGNALLED_AT_EXIT.format(name=name)
    result = subprocess.run(
        ["python", "-c", program, "decode", "sbs", tmp_path / "absent"],
        env=environment,
        capture_output=True,
        text=True,
        timeout=600,
    )
    [line] = result.stderr.splitlines()
    assert "absent" in line
    assert result.returncode == 1
