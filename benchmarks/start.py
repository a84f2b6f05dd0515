"""How soon a command has done, as a multiple of `import pyvisa, numpy, pydantic`."""

import compileall
import subprocess
import sys
import time

import gtemlab

ROUNDS = 15
COMMANDS = {
    "import": ["-c", "import pyvisa, numpy, pydantic"],
    "--help": ["-m", "gtemlab", "--help"],
    "check scte48-method2": ["-m", "gtemlab", "check", "scte48-method2"],
    "check emissions-three-axis": ["-m", "gtemlab", "check", "emissions-three-axis"],
    "check iec61726-fast": ["-m", "gtemlab", "check", "iec61726-fast"],
    "check immunity-sweep": ["-m", "gtemlab", "check", "immunity-sweep"],
}


def _time_s(arguments: list[str]) -> float:
    start_s = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return time.perf_counter() - start_s


def main() -> None:
    compileall.compile_dir(gtemlab.__path__[0], quiet=1)  # as pip does, and has done for the others
    rounds = [{name: _time_s(words) for name, words in COMMANDS.items()} for _ in range(ROUNDS)]
    least_s = {name: min(times_s[name] for times_s in rounds) for name in COMMANDS}
    import_s = least_s.pop("import")
    for name, time_s in least_s.items():
        print(f"gtemlab {name}: {time_s / import_s:.2f} times the import's {import_s:.2f} s")


if __name__ == "__main__":
    main()
