from pathlib import Path

import pytest

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def real_data():
    """The folder of real ratings, which is not part of the repository."""
    if not (SHARED_DATA / "GradesDataset.xlsx").exists():
        pytest.skip("the real ratings are not in ../shared/data")
    return SHARED_DATA
