"""A run built by hand, with every kind of block that a report can hold."""

import pytest

from gtemlab.report.outputs import write_outputs
from tests.report.samples import full_run


@pytest.fixture(scope="session")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("full")
    write_outputs(full_run(tmp_path_factory.mktemp("inputs")), folder)
    return folder
