"""Getting a published data file and making sure that it is the right one."""

import shutil
from http.client import HTTPException
from pathlib import Path
from urllib.error import URLError
from urllib.request import urlopen

from crowdprob.errors import InputError
from crowdprob.files import atomic, sha256

TIMEOUT_SECONDS = 60


def fetch(local: Path, url: str, checksum: str, target: Path) -> None:
    """Copy `local` to `target` if it exists, else download `url`. Either way, check the sum."""
    remedy = f"Get the file from {url} and save it as {local} (its folder is the setting data_dir)."
    with atomic(target) as partial:
        if local.exists():
            origin = str(local)
            shutil.copyfile(local, partial)
        else:
            origin = f"The download of {local.name}"
            try:
                with urlopen(url, timeout=TIMEOUT_SECONDS) as response, partial.open("wb") as file:
                    shutil.copyfileobj(response, file)
            except (URLError, HTTPException, TimeoutError, ConnectionError) as error:
                raise InputError(f"{origin} failed: {error}. {remedy}") from None
        if (found := sha256(partial)) != checksum:
            raise InputError(f"{origin} has the sha256 {found}, not {checksum}. {remedy}")
