"""The least bench time for the plans that level a field, on the shipped GTEM bench.

The times are the simulated instruments' own. A level counts as one reading, though finding it may
take two. Messages, and the operator's time, count as nothing.
"""

import csv
import json
from collections.abc import Callable
from pathlib import Path

SETTLE_S = 0.005  # of the generator
OPERATE_S = 0.5  # of the amplifier, each time that the door has been open
PROBE_S = 0.05
METER_S = 0.02  # the power meter, and likewise the device's monitor
RETRACE_S = 0.005
SAMPLES = 20  # independent ones in an analyzer's reading
NOISE_DBM_HZ = -155.0  # with no attenuation
NOISE_MARGIN_DB = 10.0
DWELL_S = 1.0
LEVEL_S = SETTLE_S + PROBE_S + METER_S

Tables = dict[str, list[dict[str, str]]]


def _set_ups(rows: list[dict[str, str]], *columns: str) -> int:
    return len({tuple(row[column] for column in columns) for row in rows})


def _calibration_s(tables: Tables) -> float:
    return OPERATE_S + len(tables["levels"]) * (LEVEL_S + SETTLE_S + METER_S)


def _sweep_s(tables: Tables) -> float:
    dwells = tables["dwells"]
    return _set_ups(dwells, "face") * OPERATE_S + len(dwells) * (SETTLE_S + METER_S + DWELL_S)


def _response_s(tables: Tables) -> float:
    return OPERATE_S + len(tables["fields"]) * LEVEL_S


def _positions_s(centre: list[dict[str, str]], others: list[dict[str, str]]) -> float:
    positions = 1 + len(others) // len(centre)
    return positions * OPERATE_S + len(centre) * LEVEL_S + len(others) * (SETTLE_S + PROBE_S)


def _ingress_s(rows: list[dict[str, str]]) -> float:
    """Each tone at the widest bandwidth that clears the noise, and the noise once in each of those.

    The noise cannot be scaled from another bandwidth, since an ambient signal does not scale.
    """
    steps_hz = [step * 10**power for power in range(1, 7) for step in (1, 3)]
    total_s, noise_s = _set_ups(rows, "axis", "port") * OPERATE_S, {}
    for row in rows:
        widest_hz = 10 ** ((float(row["reading_dbm"]) - NOISE_MARGIN_DB - NOISE_DBM_HZ) / 10)
        bandwidth_hz = max((hz for hz in steps_hz if hz <= widest_hz), default=steps_hz[0])
        sweep_s = max(SAMPLES / bandwidth_hz, 1e-3) + RETRACE_S
        total_s += SETTLE_S + sweep_s
        noise_s[row["frequency_hz"], sweep_s] = sweep_s
    return total_s + sum(noise_s.values())


def _method1_s(tables: Tables) -> float:
    return len(tables["levels"]) * (SETTLE_S + METER_S) + _ingress_s(tables["ingress"])


def _method2_s(tables: Tables) -> float:
    return OPERATE_S + len(tables["levels"]) * LEVEL_S + _ingress_s(tables["ingress"])


_BY_PROCEDURE: dict[str, Callable[[Tables], float]] = {
    "field-calibration": _calibration_s,
    "immunity-sweep": _sweep_s,
    "cell-response": _response_s,
    "cell-uniformity": lambda tables: _positions_s(tables["centre"], tables["fields"]),
    "scte48-verification": lambda tables: _positions_s(tables["levels"], tables["corner_fields"]),
    "scte48-method1": _method1_s,
    "scte48-method2": _method2_s,
}


def _plan_s(run: Path) -> float:
    total_s = 0.0
    for test in json.loads((run / "results.json").read_text(encoding="utf-8"))["tests"]:
        tables = {
            name: list(csv.DictReader((run / file).read_text(encoding="utf-8").splitlines()))
            for name, file in test["tables"].items()
        }
        total_s += _BY_PROCEDURE[test["procedure"]](tables)
    return total_s


FLOORS: dict[str, Callable[[Path], float]] = dict.fromkeys(_BY_PROCEDURE, _plan_s)
