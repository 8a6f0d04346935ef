"""What must hold of every algorithm."""

import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from crowds import long_table
from sklearn.base import clone
from sklearn.exceptions import ConvergenceWarning, NotFittedError

from crowdprob import InputError, make_algorithm
from crowdprob.algorithms.registry import ALGORITHMS

every = pytest.mark.parametrize("name", ALGORITHMS)
RANDOM = ("random_rating", "majority_vote", "best_peer")
EM = ("histogram_em", "group_histogram_em", "dawid_skene")


def assert_probabilities(found, count):
    assert len(found) == count
    assert found.between(0, 1).all()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", [name for name in ALGORITHMS if name not in RANDOM])
def test_names_and_order_change_nothing(name, seed):
    ratings, truth = long_table(seed)
    before = make_algorithm(name).fit_predict_proba(ratings, truth[:20])
    number = pd.Series(np.random.default_rng(seed).permutation(len(truth)), truth.index)
    other = ratings.assign(claim=ratings["claim"].map(number), peer=ratings["peer"].str[::-1])
    other = other.sample(frac=1, random_state=1)
    after = make_algorithm(name).fit_predict_proba(other, truth[:20].rename(number))
    np.testing.assert_allclose(after[number[before.index]], before, atol=1e-7)


@every
@pytest.mark.parametrize("value", [0.0, 0.5, 1.0])
@pytest.mark.parametrize("recalibrate", [False, True])
def test_constant_ratings(name, value, recalibrate):
    ratings, truth = long_table(0)
    model = make_algorithm(name, recalibrate=recalibrate)
    assert_probabilities(model.fit_predict_proba(ratings.assign(rating=value), truth), 40)


@every
def test_a_lone_rating_by_an_unseen_peer(name):
    lone = pd.DataFrame({"claim": ["new"], "peer": ["stranger"], "rating": [1.0]})
    model = make_algorithm(name).fit(*long_table(0))
    assert_probabilities(model.predict_proba(lone), 1)
    if model.labels != "required":
        assert model.fit_predict_proba(lone)["new"] >= 0.5


@every
def test_labels_of_one_class(name):
    ratings, truth = long_table(0)
    model = make_algorithm(name)
    if model.labels == "required":
        with pytest.raises(InputError, match="both classes"):
            model.fit(ratings, truth[truth == 1])
    else:
        assert_probabilities(model.fit_predict_proba(ratings, truth[truth == 1]), 40)


@every
@pytest.mark.parametrize("recalibrate", [False, True])
def test_is_a_scikit_learn_estimator(name, recalibrate):
    ratings, truth = long_table(0)
    model = make_algorithm(name, recalibrate=recalibrate)
    found = model.fit_predict_proba(ratings, truth)
    assert list(found.index) == list(ratings["claim"].unique())
    assert model.peers_["n_ratings"].to_dict() == ratings["peer"].value_counts().to_dict()
    for twin in (pickle.loads(pickle.dumps(model)), clone(model).fit(ratings, truth)):
        pd.testing.assert_series_equal(twin.predict_proba(ratings), found)


@every
def test_sparse_ratings_stay_sparse(name):
    rng, n = np.random.default_rng(0), 20_000
    ratings = pd.DataFrame(
        {"claim": np.arange(n) // 2, "peer": rng.integers(n // 2, size=n), "rating": rng.random(n)}
    )
    model = make_algorithm(name).fit(*long_table(0))  # Its imports must not count.
    tracemalloc.start()
    model.fit_predict_proba(ratings, pd.Series(np.arange(1000) % 2))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < ratings["claim"].nunique() * ratings["peer"].nunique()  # One byte a cell.


@pytest.mark.parametrize("name", EM)
@pytest.mark.parametrize("tol", [0, 1e-9])
@pytest.mark.parametrize("seed", range(6))
def test_em_never_lowers_its_objective(name, tol, seed):
    ratings, truth = long_table(seed, density=0.3)
    model = make_algorithm(
        name, tol=tol, smoothing=[0, 1, 10][seed % 3], prior=[0.5, "learn"][seed % 2]
    )
    objective = model.fit(ratings, truth[: 5 * (seed // 3)]).objective_
    assert objective[-1] > objective[0]
    assert np.diff(objective).min() > -1e-8


@pytest.mark.parametrize("name", EM)
def test_acceleration_reaches_the_plain_optimum(name):
    ratings, _ = long_table(1, n_claims=100)
    fast = make_algorithm(name, tol=1e-13).fit_predict_proba(ratings)
    plain = make_algorithm(name, tol=0, max_iter=2000).fit_predict_proba(ratings)
    np.testing.assert_allclose(fast, plain, atol=1e-4)


def test_a_contrary_peer_is_turned_round():
    ratings, truth = long_table(0, n_claims=200)
    contrary = pd.DataFrame({"claim": truth.index, "peer": "contrary", "rating": 0.9 - 0.8 * truth})
    model = make_algorithm("individual_calibrated_logit").fit(pd.concat([ratings, contrary]), truth)
    assert ((model.predict_proba(contrary) > 0.5) == truth).all()


def test_warns_when_it_does_not_converge():
    with pytest.warns(ConvergenceWarning):
        make_algorithm("histogram_em", max_iter=2).fit(long_table(0)[0])


def test_must_be_fitted_first():
    with pytest.raises(NotFittedError):
        make_algorithm("histogram_em").predict_proba(long_table(0)[0])


@pytest.mark.parametrize(
    ("name", "parameters", "change", "message"),
    [
        ("histgram_em", {}, {}, "Did you mean 'histogram_em'"),
        ("histogram_em", {"bin": 3}, {}, "Did you mean 'bins'"),
        ("histogram_em", {"bins": [0, 0.7, 0.2, 1]}, {}, "edges that rise"),
        ("dawid_skene", {"prior": 1}, {}, "between 0 and 1"),
        ("rating_average", {}, {"rating": 80}, "Row 0 .* from 0 to 1"),
        ("rating_average", {}, {"rating": np.nan}, "Row 0"),
        ("rating_average", {}, {"peer": None}, "has no peer"),
    ],
)
def test_bad_input_is_named(name, parameters, change, message):
    with pytest.raises(InputError, match=message):
        make_algorithm(name, **parameters).fit(long_table(0)[0].assign(**change))


@pytest.mark.parametrize("dtype", ["int64", "uint8", "Int64", "category"])
def test_numbers_as_ids_are_like_text(dtype):
    ratings, _ = long_table(0)
    numbered = ratings.assign(
        **{key: ratings[key].str[1:].astype(int).astype(dtype) for key in ("claim", "peer")}
    )
    expected, found = (
        make_algorithm("histogram_em").fit_predict_proba(each) for each in (ratings, numbered)
    )
    assert list(found.index) == list(numbered["claim"].unique())
    assert list(found) == list(expected)
