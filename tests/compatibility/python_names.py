"""Prints the public names of the packages in a `clients/python`, and how they can be called."""

import importlib
import inspect
import json
import sys
from pathlib import Path
from types import ModuleType


def ways_to_call(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind != parameter.POSITIONAL_ONLY:
            yield f"{name}({parameter.name}=)"
        if parameter.kind != parameter.KEYWORD_ONLY:
            yield f"{name}({parameter.name} at {place})"
        if parameter.default is not parameter.empty:
            yield f"{name}(without {parameter.name})"


def names_in(name, value):
    yield name
    if inspect.isfunction(value):
        yield from ways_to_call(name, value)
    # The messages are left to buf.
    elif inspect.isclass(value) and not hasattr(value, "DESCRIPTOR"):
        for member, part in inspect.getmembers(value):
            if member == "__init__" or not member.startswith("_"):
                yield from names_in(f"{name}.{member}", part)


def import_engine(package):
    """Its stubs stand in for the compiled part, which tests/engine holds to them."""
    native = sys.modules["radartrack_engine._native"] = ModuleType("radartrack_engine._native")
    exec(
        "from __future__ import annotations\n" + (package / "_native.pyi").read_text(), vars(native)
    )
    return importlib.import_module("radartrack_engine")


folder = Path(sys.argv[1])
sys.path[:0] = [str(folder / "src"), str(folder / "engine/src")]
radartrack = importlib.import_module("radartrack")
public = {f"radartrack.{name}": getattr(radartrack, name) for name in radartrack.__all__}
for name in ("Client", "Producer", "Subscriber"):
    public[f"radartrack.aio.{name}"] = getattr(radartrack.aio, name)
if (folder / "engine").exists():
    engine = import_engine(folder / "engine/src/radartrack_engine")
    public |= {f"radartrack.{name}": getattr(radartrack, name) for name in engine.__all__}
    for name in engine.filters.__all__:
        public[f"radartrack.filters.{name}"] = getattr(engine.filters, name)
print(json.dumps([found for name, value in public.items() for found in names_in(name, value)]))
