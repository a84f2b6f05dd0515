"""The executive's own cost for a point, as a multiple of bare PyVISA's.

A point is two writes, their two read-backs, a query and a recorded row. Every contender sends the
same commands with TCP_NODELAY set. gtemlab runs as a user runs it: a YAML procedure, with the
guard, the watchdog, the transcript, and a commit for each row.
"""

import contextlib
import importlib.util
import io
import socket
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pyvisa

from benchmarks.instant import instant, points, write_plan

POINTS = 4000
ROUNDS = 9
_ENDS = {"read_termination": "\n", "write_termination": "\n"}


def _without_delay(resource: pyvisa.Resource) -> pyvisa.Resource:
    connection = resource.visalib.sessions[resource.session].interface
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return resource


def bare(address: str, folder: Path, read_back: bool = True) -> None:
    manager = pyvisa.ResourceManager("@py")
    generator, meter = (_without_delay(manager.open_resource(address, **_ENDS)) for _ in range(2))
    rows = []
    for frequency_hz, level_dbm in points(POINTS):
        generator.write(f"FREQ {frequency_hz}")
        generator.write(f"POW {level_dbm}")
        if read_back:
            assert float(generator.query("FREQ?")) == frequency_hz
            assert float(generator.query("POW?")) == level_dbm
        rows.append((frequency_hz, level_dbm, float(meter.query("READ?"))))
    manager.close()


def gtemlab(address: str, folder: Path, joined: bool) -> None:
    plan = write_plan(folder, address, POINTS, joined=joined)
    command = [sys.executable, "-m", "gtemlab", "run", plan, "--out", folder / "run"]
    subprocess.run(command, check=True, capture_output=True)


def pymeasure(address: str, folder: Path) -> None:
    from pymeasure.experiment import Procedure, Results, Worker
    from pymeasure.instruments import Instrument

    class Instant(Instrument):
        frequency = Instrument.control("FREQ?", "FREQ %d", "Frequency")
        level = Instrument.control("POW?", "POW %d", "Level")
        power = Instrument.measurement("READ?", "Power")

    class Steps(Procedure):
        DATA_COLUMNS = ("frequency", "level", "power")

        def execute(self) -> None:
            for frequency_hz, level_dbm in points(POINTS):
                generator.frequency, generator.level = frequency_hz, level_dbm
                assert (generator.frequency, generator.level) == (frequency_hz, level_dbm)
                row = {"frequency": frequency_hz, "level": level_dbm, "power": meter.power}
                self.emit("results", row)

    options = {"visa_library": "@py", "includeSCPI": False, **_ENDS}
    generator, meter = (Instant(address, "instant", **options) for _ in range(2))
    for device in (generator, meter):
        _without_delay(device.adapter.connection)
    worker = Worker(Results(Steps(), str(folder / "rows.csv")))
    worker.start()
    worker.join(timeout=600)


def qcodes(address: str, folder: Path, flushed: bool) -> None:
    from qcodes import dataset, instrument

    generator, meter = (
        instrument.VisaInstrument(name, address, terminator="\n", device_clear=False, visalib="@py")
        for name in ("generator", "meter")
    )
    for device in (generator, meter):
        _without_delay(device.visa_handle)
    add = partial(generator.add_parameter, get_parser=float)
    frequency = add("frequency", set_cmd="FREQ {}", get_cmd="FREQ?")
    level = add("level", set_cmd="POW {}", get_cmd="POW?")
    power = meter.add_parameter("power", get_cmd="READ?", get_parser=float)
    dataset.initialise_or_create_database_at(folder / "rows.db")
    measurement = dataset.Measurement(dataset.load_or_create_experiment("steps", "none"))
    measurement.register_parameter(frequency).register_parameter(level)
    measurement.register_parameter(power, setpoints=(frequency, level))
    with measurement.run() as saver:
        for frequency_hz, level_dbm in points(POINTS):
            frequency(frequency_hz), level(level_dbm)
            assert (frequency(), level()) == (frequency_hz, level_dbm)
            saver.add_result((frequency, frequency_hz), (level, level_dbm), (power, power()))
            if flushed:
                saver.flush_data_to_database()
    instrument.Instrument.close_all()


def _contenders() -> dict[str, Callable[[str, Path], None]]:
    found = {
        "bare PyVISA": bare,
        "bare PyVISA, no read-backs": partial(bare, read_back=False),
        "gtemlab, commands joined": partial(gtemlab, joined=True),
        "gtemlab, one command a message": partial(gtemlab, joined=False),
    }
    if not all(map(importlib.util.find_spec, ("pymeasure", "qcodes"))):
        print('PyMeasure and QCoDeS are left out. To add them: pip install ".[benchmark]"')
        return found
    return found | {
        "PyMeasure": pymeasure,
        "QCoDeS": partial(qcodes, flushed=False),
        "QCoDeS, each row flushed": partial(qcodes, flushed=True),
    }


def main() -> None:
    contenders = _contenders()
    point_s: dict[str, list[float]] = {name: [] for name in contenders}
    with instant() as instrument:
        for _ in range(ROUNDS):  # in turn, so that a slow spell of the machine meets them all
            for name, contender in contenders.items():
                with (
                    tempfile.TemporaryDirectory() as folder,
                    contextlib.redirect_stdout(io.StringIO()),
                ):
                    contender(instrument.address, Path(folder))
                times_s = instrument.reading_times_s()
                assert len(times_s) == POINTS, name
                point_s[name].append(np.ptp(times_s) / (POINTS - 1))
    for name, each_s in point_s.items():
        low, median, high = np.percentile(np.divide(each_s, point_s["bare PyVISA"]), [25, 50, 75])
        spread = f"quartiles {low:.2f} and {high:.2f}; {np.median(each_s) * 1e6:.0f} µs a point"
        print(f"{name}: {median:.2f} times bare PyVISA ({spread})")


if __name__ == "__main__":
    main()
