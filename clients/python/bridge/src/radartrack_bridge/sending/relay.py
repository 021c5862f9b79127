"""Follows a scene with `radartrack watch`, and sends each update on in another format."""

import json
import subprocess
from collections.abc import Callable, Mapping
from typing import Any

from radartrack_bridge.command import radartrack
from radartrack_bridge.report import Report


def relay(
    encode: Callable[[Mapping[str, Any]], list[str]],
    send: Callable[[bytes], None],
    watch_flags: list[str],
    report: Report,
) -> int:
    """Runs until it is interrupted or `radartrack` ends, and gives the exit code of that."""
    command = [radartrack(), "watch", "--format", "jsonl", *watch_flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as watch:
        assert watch.stdout is not None
        try:
            for line in watch.stdout:
                for message in encode(json.loads(line)):
                    send(message.encode())
            return watch.wait()
        except KeyboardInterrupt:
            return 0
        finally:
            watch.terminate()
            report.summarise()
