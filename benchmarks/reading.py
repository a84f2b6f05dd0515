"""Times the reading of a million-point trace against numpy.loadtxt on the clean equivalent.

Run it from the checkout: python -m benchmarks.reading
"""

import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from gtemlab.files.traces import read_traces

POINTS = 1_000_000
REPEATS = 3


def _files(clean: str) -> Iterator[tuple[str, bytes]]:
    yield "plain CSV", f"Frequency (Hz),Level (dBuV)\n{clean}".encode()
    header = f"Type;Receiver;\nx-Unit;Hz;\ny-Unit;dBµV;\nTRACE 1:\nValues;{POINTS};\n"
    rows = clean.replace(",", ";").replace(".", ",").replace("\n", ";\n")
    yield "receiver export, decimal commas", (header + rows).replace("\n", "\r\n").encode("cp1252")
    tabbed = "Frequency (Hz)\tLevel (dBµV)\n" + clean.replace(",", "\t")
    yield "UTF-16 with tabs", tabbed.encode("utf-16")
    flagged = "frequency_hz,level_dbuv,noise_limited\n" + clean.replace("\n", ",false\n")
    yield "with a column of flags", flagged.encode()


def _least_time_s(work: Callable[[], object]) -> float:
    times_s = []
    for _ in range(REPEATS):
        start_s = time.process_time()
        work()
        times_s.append(time.process_time() - start_s)
    return min(times_s)


def main() -> None:
    frequency_hz = np.linspace(30e6, 1e9, POINTS)
    levels = np.random.default_rng(1).normal(30, 5, POINTS)
    clean = "".join(
        f"{at:.3f},{level:.4f}\n" for at, level in zip(frequency_hz, levels, strict=True)
    )
    with tempfile.TemporaryDirectory() as folder:
        reference, path = Path(folder, "clean.csv"), Path(folder, "trace.csv")
        reference.write_text(clean, encoding="ascii")
        load = partial(np.loadtxt, reference, delimiter=",")
        for name, data in _files(clean):
            path.write_bytes(data)
            (trace,) = read_traces(path).traces
            np.testing.assert_array_equal(np.c_[trace.frequency_hz, trace.values], load())
            ratio = _least_time_s(partial(read_traces, path)) / _least_time_s(load)
            print(f"Reading {POINTS:,} points, {name}: {ratio:.1f} times numpy.loadtxt")


if __name__ == "__main__":
    main()
