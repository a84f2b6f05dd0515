"""The three methods of IEC 61726 on a device of known screening: bench time, error and scatter.

Run it from the checkout: python -m benchmarks reverberation
"""

import csv
import logging
import tempfile
from pathlib import Path

import numpy as np

import gtemlab

SEEDS = (1, 2, 3)
FREQUENCIES = "{from: 1 GHz, to: 10 GHz, points: 200}"
_LAB = "extends: reverb\nseed: {}\ndut: {{screening: {{1 GHz: 80 dB, 10 GHz: 60 dB}}}}\n"
_PLAN = "bench: reverb\ntests: [{{procedure: iec61726-{}, with: {{frequencies: {}}}}}]\n"


def _measured(method: str, seed: int) -> tuple[float, np.ndarray, np.ndarray]:
    """The bench time with the operator's, and at each frequency the error and reported scatter."""
    with tempfile.TemporaryDirectory() as scratch:
        plan, lab = Path(scratch, "plan.yaml"), Path(scratch, "lab.yaml")
        plan.write_text(_PLAN.format(method, FREQUENCIES), encoding="utf-8")
        lab.write_text(_LAB.format(seed), encoding="utf-8")
        run = gtemlab.run_plan(plan, lab=lab, out=Path(scratch, "run"))
        assert run.exit_code == 0, run.verdict
        with (run.folder / "1-result.csv").open(encoding="utf-8", newline="") as lines:
            rows = list(csv.DictReader(lines))
    frequency_hz, screening_db, scatter_db = (
        np.array([float(row[name]) for row in rows])
        for name in ("frequency_hz", "screening_db", "scatter_db")
    )
    return run.bench_time_s, screening_db - (80 - 20 * np.log10(frequency_hz / 1e9)), scatter_db


def main() -> None:
    logging.getLogger("gtemlab").setLevel(logging.ERROR)  # each run warns that it has no set-up
    times_s = {}
    for method in ("standard", "fast", "tuned"):
        spent_s, error_db, scatter_db = map(
            np.array, zip(*(_measured(method, s) for s in SEEDS), strict=True)
        )
        times_s[method], worst_db = spent_s.mean(), np.abs(error_db.mean(axis=1)).max()
        print(
            f"{method}: {times_s[method]:.0f} s; mean error at most {worst_db:.2f} dB; scatter "
            f"{error_db.std():.2f} dB, reported as {np.sqrt(np.mean(scatter_db**2)):.2f} dB"
        )
    print(f"fast over standard, in bench time: {times_s['fast'] / times_s['standard']:.3f}")


if __name__ == "__main__":
    main()
