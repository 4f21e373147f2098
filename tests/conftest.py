import gc
import os
import sys

import pytest
from hypothesis import settings

from support import Plant, length

pytest.register_assert_rewrite("support.trials")


def pytest_addoption(parser):
    parser.addoption("--long", action="store_true", help="run the seeded random tests at their whole length")


def pytest_configure(config):
    length.is_long = config.getoption("--long")
    examples = length.length(20, 100)
    settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=examples, database=None)
    settings.load_profile("seeded")
    # Containers often turn bytecode off, and then every program that a test starts compiles all of siltrace anew.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    sys.dont_write_bytecode = False
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each core has its own tests to run
    gc.set_threshold(50_000)  # see siltrace.collector


@pytest.fixture
def plant(tmp_path):
    return Plant(tmp_path)


@pytest.fixture
def proven(tmp_path):
    return Plant(tmp_path).with_evidence()


@pytest.fixture
def tank(tmp_path):
    return Plant(tmp_path, "tank")


@pytest.fixture
def example(tmp_path):
    return Plant(tmp_path, "example")


@pytest.fixture
def accelerator(tmp_path):
    return Plant(tmp_path, "accelerator")
