"""Runs in processes of their own, against a served simulator."""

import os
import subprocess
from pathlib import Path

from tests.support import COMMAND, ENVIRONMENT, wait_until, write

HOLD = """
title: Hold a tone
steps:
  - place: {probe: centre}
  - read: {instrument: power_meter, query: power, frequency: 100 MHz, level: -20 dBm}
    record: before
  - wait: %s
  - read: {instrument: power_meter, query: power, frequency: 200 MHz, level: -20 dBm}
    record: after
"""


def holding_plan(directory, time="100 h"):
    """A plan that turns RF on and then waits."""
    write(directory / "hold.yaml", HOLD % time)
    return write(directory / "plan.yaml", {"tests": ["hold"]})


def start(*arguments, **options):
    streams = {"stdin": subprocess.DEVNULL, "stderr": subprocess.PIPE, "start_new_session": True}
    return subprocess.Popen([*COMMAND, *map(str, arguments)], env=ENVIRONMENT, **streams | options)


def start_holding(directory, sim, time="100 h", **options):
    """Returns once the run waits with RF on."""
    seen = len(sim.log())
    plan = holding_plan(directory, time)
    process = start("run", plan, "--bench", sim.bench, "--out", directory / "run", **options)
    wait_until(lambda: any("FETCH" in entry["command"] for entry in sim.log()[seen:]))
    assert sim.log()[-1]["cell_power_w"] > 0.1
    return process


def is_safe(sim):
    last = sim.log()[-1]
    return not last["rf_on"] and not last["amplifier_on"]


def children(pid):
    return Path(f"/proc/{pid}/task/{pid}/children").read_text().split()


def is_gone(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
    except OSError:
        return True


def kill_group(process, number):
    os.killpg(process.pid, number)
