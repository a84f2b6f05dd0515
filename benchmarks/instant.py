"""An instrument that answers at once, in a process of its own, and a plan that steps it.

It times the points itself, so that every contender is timed alike and without its start.
"""

import multiprocessing
import os
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection
from pathlib import Path

import numpy as np

GENERATOR = """
title: Instant generator
role: generator
link: {%s}
identity: {pattern: instant}
settings:
  frequency: {set: "FREQ {value}", get: "FREQ?"}
  level: {set: "POW {value}", get: "POW?"}
  output: {set: "OUTP {value}", get: "OUTP?"}
"""
METER = """
title: Instant meter
role: meter
identity: {pattern: instant}
queries: {power: "READ?"}
"""
BENCH = """
title: Instant bench
cell: {septum_height: 1 m, rating: 1 kW}
instruments:
  generator: {driver: generator.yaml, address: "%s", rating: 10 dBm}
  meter: {driver: meter.yaml, address: "%s"}
paths: {drive: [{loss: {1 MHz: 0.1 dB, 10 GHz: 3 dB}}]}
"""
PROCEDURE = """
title: Step a tone
steps:
  - for: {lap: {count: %d}, point: [%s]}
    do:
      - read: {instrument: meter, query: power, frequency: $point.frequency, level: $point.level}
        record: result
"""


def points(count: int) -> list[tuple[int, int]]:
    """Frequencies in hertz and levels in dBm. Both change at every point."""
    return [(100_000_000 + 1000 * number, -20 - number % 2) for number in range(count)]


def write_plan(folder: Path, address: str, count: int, laps: int = 1, joined: bool = True) -> Path:
    listed = ", ".join(f"{{frequency: {hz} Hz, level: {dbm} dBm}}" for hz, dbm in points(count))
    texts = {
        "generator": GENERATOR % ('join: ";:"' if joined else ""),
        "meter": METER,
        "bench": BENCH % (address, address),
        "steps": PROCEDURE % (laps, listed),
        "plan": "bench: bench.yaml\ntests: [steps.yaml]\n",
    }
    folder.mkdir(exist_ok=True)
    for name, text in texts.items():
        (folder / f"{name}.yaml").write_text(text, encoding="utf-8")
    return folder / "plan.yaml"


class Instant:
    def __init__(self, pipe: Connection) -> None:
        self._pipe = pipe
        self.address = f"TCPIP::127.0.0.1::{pipe.recv()}::SOCKET"

    def reading_times_s(self) -> np.ndarray:
        """When each reading was asked for, since this was last called."""
        self._pipe.send(None)
        return np.array(self._pipe.recv())


@contextmanager
def instant() -> Iterator[Instant]:
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.Process(target=_serve, args=(theirs,), daemon=True)
    process.start()
    try:
        with _cores_apart(process.pid):
            yield Instant(ours)
    finally:
        process.kill()


@contextmanager
def _cores_apart(pid: int) -> Iterator[None]:
    """Give the instrument a core of its own: left to chance, a round trip's time varies twofold."""
    if not hasattr(os, "sched_setaffinity") or len(cores := os.sched_getaffinity(0)) < 2:
        yield
        return
    os.sched_setaffinity(pid, {max(cores)})
    os.sched_setaffinity(0, cores - {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def _serve(pipe: Connection) -> None:
    times_s: list[float] = []
    listener = socket.create_server(("127.0.0.1", 0))

    def accept() -> None:
        while True:
            client = listener.accept()[0]
            threading.Thread(target=_answer, args=(client, times_s), daemon=True).start()

    threading.Thread(target=accept, daemon=True).start()
    pipe.send(listener.getsockname()[1])
    while True:
        pipe.recv()
        taken = times_s[:]
        del times_s[: len(taken)]
        pipe.send(taken)


def _answer(client: socket.socket, times_s: list[float]) -> None:
    client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    state = {b"*IDN": b"instant,1,0,0", b"READ": b"-1.234560E+01"}
    try:
        for line in client.makefile("rb"):
            answers = []
            for command in line.rstrip().split(b";:"):
                if command == b"READ?":
                    times_s.append(time.monotonic())
                if command.endswith(b"?"):
                    answers.append(state[command[:-1]])
                else:
                    name, _, state[name] = command.partition(b" ")
            if answers:
                client.sendall(b";".join(answers) + b"\n")
    except ConnectionError:  # a killed client
        return
