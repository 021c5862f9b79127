"""What tests/engine/run built installs into a clean environment, and the manual's samples run."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
ENVIRONMENT = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
TRACK = """
import radartrack
print(radartrack.track({"time_s": range(9), "x_m": range(0, 900, 100), "y_m": 5e4})["x_m"][-1])
print(open("/proc/self/maps").read())
"""


def run(*command, env=ENVIRONMENT, **options):
    result = subprocess.run(command, capture_output=True, text=True, env=env, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_installs_from_a_git_url_and_from_the_wheel(tmp_path):
    wheels = Path(os.environ["RADARTRACK_WHEELS"])
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path)
    python = tmp_path / "bin/python"
    install = [sys.executable, "-m", "pip", "--python", python, "install", "--no-compile"]
    run(*install, os.environ["RADARTRACK_GIT_URL"] + "#subdirectory=clients/python")
    with pytest.raises(AssertionError, match=r"ImportError.*pip install.*clients/python/engine"):
        run(python, "-c", TRACK)

    # The first is what pip built from the git URL, and the second is that with its libraries.
    for folder, libraries in ((wheels / "plain", "/usr/lib"), (wheels, str(tmp_path))):
        run(*install, "--force-reinstall", "--no-deps", *folder.glob("*.whl"))
        x_m, mapped = run(python, "-c", TRACK).split("\n", 1)
        assert float(x_m) == pytest.approx(800, abs=5)
        for name in ("fmt", "Geographic", "pcap", "protobuf"):
            assert re.search(rf"(/\S*)/lib{name}", mapped)[1].startswith(libraries)


def test_the_manuals_sample_runs_and_passes_mypy(tmp_path):
    [sample] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    (tmp_path / "sample.py").write_text(sample)
    run(ROOT / "build/bin/radartrack", "simulate", "--duration", "60", "-o", tmp_path / "plots.csv")
    path = os.pathsep.join([os.environ["PYTHONPATH"], str(ROOT / "clients/python/src")])
    options = {"cwd": tmp_path, "env": ENVIRONMENT | {"PYTHONPATH": path}}
    assert "track_id" in run(sys.executable, "sample.py", **options)
    # Reading the two libraries' types would take most of a minute.
    skipped = "[mypy-pandas.*,matplotlib.*]\nignore_missing_imports = True\nfollow_imports = skip"
    (tmp_path / "mypy.ini").write_text(f"[mypy]\n{skipped}\n")
    cache = f"--cache-dir={tmp_path.parent / 'mypy'}"
    run(sys.executable, "-m", "mypy", "--strict", cache, "sample.py", **options)


def test_the_stubs_name_all_that_the_module_has():
    from radartrack_engine import _native

    stubs = Path(_native.__file__).with_name("_native.pyi").read_text()
    declared = set(
        re.findall(r"^ *(?:def |class )?([A-Za-z]\w*)(?:\(|:| = \d)", stubs, re.MULTILINE)
    )

    def names(scope):
        for name, value in vars(scope).items():
            if not name.startswith(("_", "@")):
                yield name
                yield from names(value) if isinstance(value, type) else ()

    assert len(set(names(_native))) > 50
    assert set(names(_native)) - declared == set()
