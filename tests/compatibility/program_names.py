"""The names that a script can take from the two programs."""

import json
import re
import tempfile
import urllib.request
from pathlib import Path

from versions import output_of


def flags_in(help_text):
    """Each flag, variable and choice of a flag, such as `-o`, `--motion sea` and `--tls switch`."""
    names = set(re.findall(r"Env:(\w+)", help_text))
    for flags, value in re.findall(r"^  (-[\w,-]+)(?: (\S+))?", help_text, re.MULTILINE):
        kinds = value.split("|") if "|" in value else ["value" if value.isupper() else "switch"]
        names |= {f"{flag} {kind}" for flag in flags.split(",") for kind in kinds}
    return names


def paths_in(value, path=""):
    """Each value of a JSON or TOML document, by its path."""
    if not isinstance(value, dict | list):
        return {path: value}
    children = value.items() if isinstance(value, dict) else enumerate(value)
    return {p: v for key, child in children for p, v in paths_in(child, f"{path}/{key}").items()}


def command_line(version):
    for command in re.findall(r"^  ([a-z]+)   ", version.run("--help"), re.MULTILINE):
        yield from (f"{command} {flag}" for flag in flags_in(version.run(command, "--help")))
    server_help = output_of(version.programs / "radartrack-server", "--help")
    yield from (f"server {flag}" for flag in flags_in(server_help))
    for name in re.findall(r"^ {32}([a-z-]+) ", version.run("simulate", "--help"), re.MULTILINE):
        yield f"scenario {name}"


def columns(version, traffic):
    tables = {name: version.run(name, traffic / "plots.csv") for name in ("track", "convert")}
    tables |= {file.name: file.read_text() for file in traffic.glob("*.csv")}
    for name, table in tables.items():
        for place, column in enumerate(table.partition("\n")[0].split(",")):
            yield f"column {place:02} of {name} {column}"


def json_keys(version, traffic, scratch):
    rows = version.run("track", traffic / "plots.csv", "--format", "jsonl").splitlines()
    paths = {path for row in rows for path in paths_in(json.loads(row))}
    # Whether any tracks of this traffic merge is up to the tracker.
    yield from (f"track key {path}" for path in paths - {"/merged_into"})
    version.run("track", traffic / "plots.csv", "-o", scratch / "tracks.csv")
    labels = ["--truth", traffic, "--origins", traffic / "origins.csv"]
    scores = version.run("evaluate", scratch / "tracks.csv", *labels, "--format", "json")
    yield from (f"evaluate key {path}" for path in paths_in(json.loads(scores)))


def metrics(version, traffic, scratch):
    """Each metric's type, and each sample's name with the names of its labels."""
    feeds = ["--asterix-in", "127.0.0.1:0", "--data-dir", scratch / "data"]
    with version.server(scratch / "server.log", *feeds) as server:
        log = [traffic / "plots.csv", "--config", traffic / "scene.toml"]
        version.run("replay", *log, "--server", server.grpc, "--speed", "max")
        browser = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for route in ("", "healthz", "readyz", "metrics"):
            text = browser.open(f"http://{server.http}/{route}").read().decode()
    yield from (f"metric {kind}" for kind in re.findall(r"^# TYPE (.*)", text, re.MULTILINE))
    for name, labels in re.findall(r"^(radartrack_\w+)(\S*)", text, re.MULTILINE):
        yield from (f"label {name} {label}" for label in re.findall(r'(\w+)="', labels))


def names_of(version):
    names = set(command_line(version))
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)

        def simulate(scenario, duration_s):
            size = ["--duration", str(duration_s)]
            version.run("simulate", scenario, *size, "--folder", scratch / scenario)
            return scratch / scenario

        traffic = simulate("terminal", 60)
        names |= {*columns(version, traffic), *json_keys(version, traffic, scratch)}
        # Some names appear only once there are extended targets, or biases.
        if "scenario long-ships" in names:
            names |= set(json_keys(version, simulate("long-ships", 60), scratch))
        if "scenario misaligned" in names:
            traffic = simulate("misaligned", 180)
        return names | set(metrics(version, traffic, scratch))
