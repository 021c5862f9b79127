"""Generates the package's messages from the project's .proto files, whenever it is built."""

import re
import shutil
from pathlib import Path
from typing import Any

from grpc_tools import protoc
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class GenerateMessages(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        source = Path(self.root, "src")
        messages = source / "radartrack" / "v1"
        proto = Path(self.root, "..", "..", "proto").resolve()
        # A source distribution has the messages, and not the .proto files.
        if schemas := sorted(str(path) for path in proto.glob("radartrack/v1/*.proto")):
            shutil.rmtree(messages, ignore_errors=True)
            flags = [f"-I{proto}", f"--python_out={source}", f"--pyi_out={source}"]
            if protoc.main(["protoc", *flags, *schemas]) != 0:
                raise RuntimeError(f"protoc could not compile the files in {proto}")
            (messages / "__init__.py").touch()

        [release] = re.findall(r"Python Version: (\S+)", (messages / "track_pb2.py").read_text())
        build_data.setdefault("dependencies", []).append(f"protobuf>={release}")
