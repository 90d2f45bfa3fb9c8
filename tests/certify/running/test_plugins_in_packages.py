"""A plug-in may live in a package, and be named by its file or by its module."""

import shutil
import sys
from pathlib import Path

import pytest

import certify
import instances
from certify.studies.workers.shipping import ship

ALGORITHM = """
class A:
    def start(self, setup): pass
    def arrive(self, request): return {request.name: CHOICE}
"""
IMPORTS = [
    "from mypkg.shared import CHOICE",
    "from ..shared import CHOICE",
    "from mypkg import shared; CHOICE = shared.CHOICE",
    "from .. import shared; CHOICE = shared.CHOICE",
]
SPECS = ["mypkg/inner/algo.py:A", "mypkg.inner.algo:A"]
# The second strategy costs 2, so the online value shows whose CHOICE was imported.
CHOOSING = instances.Allocation({"m": instances.Linear()}, [[{"m": 1}, {"m": 2}]])


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    for name in [name for name in sys.modules if name.partition(".")[0] == "mypkg"]:
        del sys.modules[name]


def write_package(line, marked=True, folder="mypkg", choice=1):
    Path(folder, "inner").mkdir(parents=True)
    for marker in ["__init__.py", "inner/__init__.py"] * marked:
        Path(folder, marker).touch()
    Path(folder, "shared.py").write_text("from .deeper import CHOICE")
    Path(folder, "deeper.py").write_text(f"CHOICE = {choice}")
    Path(folder, "inner/algo.py").write_text(line + ALGORITHM)


@pytest.mark.quick_cases(4)
@pytest.mark.parametrize("marked", [True, False])
@pytest.mark.parametrize("spec", SPECS)
@pytest.mark.parametrize("line", IMPORTS)
def test_it_loads_and_all_that_it_imports_travels(line, spec, marked):
    write_package(line, marked)
    assert certify.run(CHOOSING, spec, lp="off").online.value == 2
    files = {Path(name).name for name in ship(spec).attached.files}
    assert files == {"algo.py", "shared.py", "deeper.py", *["__init__.py"] * marked}


def test_the_package_around_the_file_wins_over_an_installed_copy(monkeypatch):
    write_package(IMPORTS[0], folder="src/mypkg")
    write_package(IMPORTS[0], folder="site/mypkg", choice=0)
    monkeypatch.syspath_prepend(Path("site").resolve())
    assert certify.run(CHOOSING, "src/" + SPECS[0], lp="off").online.value == 2


def test_a_module_that_is_nowhere_is_bad_input():
    with pytest.raises(instances.InputError, match=r"mypkg\.algo.* no module"):
        certify.run(CHOOSING, "mypkg.algo:A")


@pytest.mark.slow
@pytest.mark.parametrize(("spec", "marked"), list(zip(SPECS, [False, True], strict=True)))
def test_a_worker_without_the_files_gives_the_same_row(spec, marked, monkeypatch):
    write_package(IMPORTS[marked], marked)
    (at_home,) = certify.batch([CHOOSING], spec, jobs=1).rows
    shipped = ship(spec)

    def ship_and_remove(_):
        shutil.rmtree("mypkg")
        return shipped

    monkeypatch.setattr("certify.studies.batch.running.ship", ship_and_remove)
    assert certify.batch([CHOOSING], spec, jobs=1).rows == [at_home]
    assert (at_home.online, at_home.algorithm) == (2, spec)
