import pytest

from crowdprob import InputError
from crowdprob.data.exclusion import apply_exclusions, find_exclusions
from crowdprob.data.reading.api import read_dataset
from crowdprob.data.reading.options import ReadOptions

RATINGS = """claim,peer,rating,truth,attention_check
check,good,0.9,1,1
check,unsure,0.5,1,1
check,wrong,0.1,1,1
check,brief,0.8,1,1
a,good,0.7,,0
a,unsure,0.7,,0
a,wrong,0.7,,0
a,brief,0.7,,0
b,good,0.2,,0
b,unsure,0.2,,0
b,wrong,0.2,,0
"""


def read(folder, text=RATINGS):
    (folder / "ratings.csv").write_text(text)
    return read_dataset(folder / "ratings.csv", None, ReadOptions())


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ({}, dict.fromkeys(["unsure", "wrong"], "failed attention checks")),
        ({"max_failed_checks": 1}, {}),
        ({"max_failed_checks": 1, "min_completion": 0.5}, {}),
        ({"max_failed_checks": 1, "min_completion": 0.6}, {"brief": "unfinished"}),
    ],
)
def test_who_goes_and_why(tmp_path, rule, expected):
    dataset = read(tmp_path)
    exclusions = find_exclusions(dataset, **rule)
    assert exclusions.set_index("peer")["reason"].to_dict() == expected
    kept = apply_exclusions(dataset, exclusions).ratings
    assert set(kept["claim"]) == {"a", "b"}
    assert set(kept["peer"]) == set(dataset.peers["peer"]) - set(expected)


def test_excluding_everyone_is_an_error(tmp_path):
    with pytest.raises(InputError, match="No ratings are left"):
        find_exclusions(read(tmp_path, RATINGS.replace("0.9", "0.2")), min_completion=1)
