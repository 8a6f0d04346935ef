import runpy
from pathlib import Path

import pytest


def test_an_existing_slurm_configuration_is_left_alone(tmp_path, monkeypatch):
    main = runpy.run_path(Path(__file__).with_name("run_on_slurm.py"))["main"]
    (tmp_path / "slurm.conf").write_text("ClusterName=theirs")
    monkeypatch.setitem(main.__globals__, "CONF", tmp_path / "slurm.conf")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SystemExit, match="already configured"):
        main()
    assert (tmp_path / "slurm.conf").read_text() == "ClusterName=theirs"
