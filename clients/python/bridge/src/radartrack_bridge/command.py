"""The program through which the bridge talks to a server."""

import shutil

from radartrack_bridge.job import Refusal


def radartrack() -> str:
    program = shutil.which("radartrack")
    if program is None:
        raise Refusal(
            "the server is reached through the program radartrack, which is not on the PATH"
        )
    return program
