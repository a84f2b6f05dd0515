"""The wheel holds all that a run needs. `python -m tests.package.fresh` tries whole installs."""

import os
import subprocess
import sys
import zipfile

import pytest
from hatchling.builders.wheel import WheelBuilder

from gtemlab.config.library import FOLDERS
from tests.support import ROOT


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def test_it_holds_the_library_and_the_templates(unpacked):
    def files(root, folder):
        paths = (path for path in (root / folder).rglob("*.*") if path.suffix != ".pyc")
        return {path.relative_to(root) for path in paths}

    assert files(ROOT, "gtemlab") <= files(unpacked, "gtemlab")
    for folder in FOLDERS.values():
        assert files(ROOT, folder) == files(unpacked / "gtemlab/library", folder) != set()


def test_it_goes_from_init_to_a_pdf_outside_the_checkout(unpacked, tmp_path):
    script = """
import gtemlab, gtemlab.cli
from gtemlab.config.library import SHIPPED
assert SHIPPED.name == "library", SHIPPED
gtemlab.cli.build_app()(["init", "."], standalone_mode=False)
small = {"frequencies": "100 MHz", "corners": 4}
raise SystemExit(gtemlab.run_plan("plan.yaml", simulate=True, out="run", settings=small).exit_code)
"""
    environment = os.environ | {"PYTHONPATH": str(unpacked)}
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / "run/report.pdf").read_bytes().startswith(b"%PDF")
