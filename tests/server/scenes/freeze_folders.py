"""freeze_folders.py PROGRAMS NEW_FOLDER: makes a release's fixtures for released_folders_test.cc.

PROGRAMS holds that release's two programs, and its Python client must be on the path.
"""

import csv
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from radartrack import Client, Plot, PlotSource

# A scene's scenario, its targets, the time at which it is cut off, and how long it then goes on.
SCENES = {
    "ghosts": ("ghosts", 10, 200.5, 20),
    "long-ships": ("long-ships", 4, 31, 8),
    "misaligned": ("misaligned", 10, 150.5, 15),
    "people": ("people", 1, 2, 0.5),
    "point-cloud": ("point-cloud", 3, 2, 0.6),
    "surveying": ("terminal", 6, 3, 25),
    "two-radars": ("two-radars", 6, 41, 15),
    "with-adsb": ("with-adsb", 8, 100.5, 12),
}
UNCONFIGURED = {"ghosts", "surveying"}
ZONE = '[[zone]]\nname = "all"\npolygon_m = [[-1e6, -1e6], [1e6, -1e6], [0, 1e6]]\n'
READERS = {
    "sensor": str,
    "callsign": str,
    "mode_a": lambda cell: int(cell, 8),
    "mode_s": lambda cell: int(cell, 16),
    "source": lambda cell: PlotSource.Value(f"PLOT_SOURCE_{cell.upper()}"),
}
programs, output = map(Path, sys.argv[1:])


def run(*arguments):
    subprocess.run([programs / "radartrack", *map(str, arguments), "-q"], check=True)


@contextmanager
def server(folder, kill=False):
    flags = ["--listen", "127.0.0.1:0", "--http", "off", "--data-dir", folder]
    command = [programs / "radartrack-server", *flags]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            found = (re.search(r"gRPC listening on ([0-9.:]+)", line) for line in process.stderr)
            address = next(filter(None, found))[1]
            with Client(address) as client:
                yield client, address
        finally:
            process.kill() if kill else process.terminate()
            process.communicate()


def simulate(name, folder):
    """Writes the plots after the cut, and gives the scene's settings and the plots before it."""
    scenario, targets, cut_s, rest_s = SCENES[name]
    size = ["--targets", targets, "--duration", cut_s + rest_s]
    run("simulate", scenario, *size, "--folder", folder)
    header, *lines = (folder / "plots.csv").read_text().splitlines(keepends=True)
    rows = list(csv.DictReader([header.replace("plot_source", "source"), *lines]))
    cut = next(index for index, row in enumerate(rows) if float(row["time_s"]) > cut_s)
    (output / f"{name}.rest.csv").write_text("".join([header, *lines[cut:]]))
    plots = [
        Plot(**{key: READERS.get(key, float)(cell) for key, cell in row.items() if cell})
        for row in rows[:cut]
    ]
    return "" if name in UNCONFIGURED else (folder / "scene.toml").read_text(), plots


def send(client, name, plots):
    # With no EndOfLog, the latest plots stay in the tracker's queue.
    with client.producer(name, recorded=True) as producer:
        producer.send(plots)


def save_picture(address, name, suffix):
    command = [programs / "radartrack", "watch", "--server", address, "--scene", name, "--once"]
    with (output / f"{name}.{suffix}.csv").open("w") as file:
        subprocess.run([*command, "--format", "csv", "-q"], stdout=file, check=True)


def save_status(client, name):
    """Leaves out the options in force, whose presets a later release may tune."""
    status = client.get_scene(name).status
    status.ClearField("options")
    (output / f"{name}.status.txtpb").write_text(str(status))


output.mkdir()
with tempfile.TemporaryDirectory() as scratch:
    scenes = {name: simulate(name, Path(scratch, name)) for name in SCENES}
    stopped, killed = output / "stopped", output / "killed"
    with server(stopped) as (client, _):
        for name, (config, plots) in scenes.items():
            client.create_scene(name, config + ZONE * (name == "two-radars"))
            send(client, name, plots[:-5])
        labelled = client.list_tracks("two-radars")[0].track_id
        client.set_labels("two-radars", labelled, {"note": "frozen"})
    # The kill leaves an adjustment and some plots after the last checkpoint.
    with server(shutil.copytree(stopped, killed), kill=True) as (client, _):
        client.adjust_scene("misaligned", scenes["misaligned"][0].replace("350.0", "360.0"))
        for name, (_, plots) in scenes.items():
            send(client, name, plots[-5:])
    # Those are all in the write-ahead log, so one file serves both folders.
    database = killed / "radartrack.db"
    assert database.read_bytes() == (stopped / database.name).read_bytes()
    database.unlink()
    database.symlink_to("../stopped/radartrack.db")
    (killed / "radartrack.db-shm").unlink()
    with server(shutil.copytree(stopped, Path(scratch, "data"))) as (client, address):
        for name in SCENES:
            save_picture(address, name, "picture")
            save_status(client, name)
            rest = output / f"{name}.rest.csv"
            run("replay", rest, "--server", address, "--scene", name, "--speed", "max")
            save_picture(address, name, "later")
