import hashlib
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

from crowdprob import InputError
from crowdprob.data.download import fetch

CONTENT = b"claim,peer,rating\n"
SUM = hashlib.sha256(CONTENT).hexdigest()


@pytest.fixture
def address(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    folder = tmp_path_factory.mktemp("served")
    (folder / "right.csv").write_bytes(CONTENT)
    (folder / "wrong.csv").write_bytes(CONTENT * 2)
    with HTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)
    ) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_downloads_what_is_not_in_the_folder(address, tmp_path):
    fetch(tmp_path / "data/x.csv", f"{address}/right.csv", SUM, tmp_path / "out")
    assert (tmp_path / "out").read_bytes() == CONTENT


@pytest.mark.parametrize(("file", "cause"), [("wrong.csv", "sha256"), ("absent.csv", "404")])
def test_a_failed_download_says_what_to_put_where(address, tmp_path, file, cause):
    with pytest.raises(InputError, match=f"{cause}.*save it as .*data/x.csv"):
        fetch(tmp_path / "data/x.csv", f"{address}/{file}", SUM, tmp_path / "out")
    assert not list(tmp_path.iterdir())


def test_a_local_file_is_preferred_and_checked(address, tmp_path):
    local = tmp_path / "x.csv"
    local.write_bytes(CONTENT)
    fetch(local, f"{address}/absent.csv", SUM, tmp_path / "out")
    assert (tmp_path / "out").read_bytes() == CONTENT
    local.write_bytes(b"changed")
    with pytest.raises(InputError, match=r"x\.csv has the sha256"):
        fetch(local, f"{address}/right.csv", SUM, tmp_path / "other")
