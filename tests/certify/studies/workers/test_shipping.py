"""What a resumed batch takes for the same algorithm."""

import shutil

from certify.studies.workers import shipping


def test_the_fingerprint_follows_every_file_of_the_built_in_algorithms(tmp_path, monkeypatch):
    copy = shutil.copytree(shipping._BUILT_IN, tmp_path / "algorithms")
    monkeypatch.setattr(shipping, "_BUILT_IN", copy)
    files = sorted(copy.rglob("*.py"))
    assert any("class GreedyAlgorithm" in file.read_text(encoding="utf-8") for file in files)
    seen = {shipping.ship("greedy").fingerprint}
    for file in files:
        file.write_bytes(file.read_bytes() + b"# edited\n")
        seen.add(shipping.ship("greedy").fingerprint)
    assert len(seen) == len(files) + 1
