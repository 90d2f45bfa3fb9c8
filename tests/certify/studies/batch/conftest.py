import pytest

from tests.certify.studies.workers.support import MOODY


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "moody.py").write_text(MOODY)
    return tmp_path
