"""Kills runs at random moments, resumes them, and compares each with an unbroken run.

python -m tests.overnight.soak [KILLS] [SEED]
"""

import os
import random
import signal
import sqlite3
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from tests.overnight.processes import is_safe, start
from tests.support import served_apart, wait_until, write

SETTINGS = ["--set", "frequencies=[5 MHz, 100 MHz, 400 MHz, 900 MHz]", "--set", "corners=4"]


def soak(directory, kills, seed):
    """Gives a line for each thing that went wrong."""
    chance, wrong = random.Random(seed), []
    lab = write(directory / "lab.yaml", {"extends": "gtem", "ideal": True})
    with served_apart(directory, "gtem-5311-automated", lab) as sim:
        run = ["run", "scte48-method2", "--bench", sim.bench, *SETTINGS, "--out"]
        start(*run, directory / "unbroken").communicate()
        expected, traffic_bytes = outcome(directory / "unbroken"), sim.log_path.stat().st_size
        number = 0
        while kills > 0:
            folder = directory / f"run{(number := number + 1)}"
            arguments = [*run, folder]
            # Some runs are killed again while they resume.
            for _ in range(min(kills, chance.randint(1, 3))):
                kills -= kill_after(arguments, sim, chance.uniform(0.001, 0.7) * traffic_bytes)
                if not is_safe(sim):
                    wrong.append(f"{folder}: RF was left on")
                arguments = ["resume", folder]
            process = start(*arguments)
            errors = process.communicate()[1].decode()
            if process.returncode or outcome(folder) != expected:
                wrong.append(f"{folder}: exit {process.returncode}, or other rows: {errors}")
    return wrong


def kill_after(arguments, sim, traffic_bytes):
    """The moment goes by the traffic so far, so that it falls within the run on any machine."""
    goal_bytes = sim.log_path.stat().st_size + traffic_bytes
    process = start(*arguments)
    wait_until(lambda: sim.log_path.stat().st_size >= goal_bytes or process.poll() is not None)
    if running := process.poll() is None:
        os.killpg(process.pid, signal.SIGKILL)
    process.communicate()  # the watchdog shares this pipe, so it has ended too
    return running


def outcome(folder):
    with closing(sqlite3.connect(folder / "run.sqlite")) as db:
        steps = db.execute("SELECT test, address, name, record FROM steps ORDER BY id").fetchall()
    assert steps
    return steps, {path.name: path.read_text() for path in folder.glob("[0-9]*.csv")}


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 100
    chosen_seed = int(sys.argv[2]) if sys.argv[2:] else 0
    began = time.monotonic()
    with tempfile.TemporaryDirectory() as scratch:
        failures = soak(Path(scratch), count, chosen_seed)
    print(
        *failures,
        f"{count} kills, {len(failures)} failures, {time.monotonic() - began:.0f} s",
        sep="\n",
    )
    sys.exit(bool(failures))
