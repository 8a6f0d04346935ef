"""One look for every figure, and one colour and marker for each algorithm."""

import zlib
from typing import NamedTuple

import matplotlib as mpl
import seaborn as sns

WIDTH = 7.2  # Inches: two columns of a journal page.
INK, MUTED, FAINT = "#222222", "#6E6E6E", "#D9D9D9"
FALSE, TRUE = "#B35806", "#542788"


class Look(NamedTuple):
    colour: str
    marker: str


# Greys are naive methods and blues logit pools, as in the paper. The other hues follow Okabe and
# Ito's palette for colour blindness. Markers tell the algorithms apart without colour.
LOOKS = {
    "random_rating": Look("#BDBDBD", "v"),
    "majority_vote": Look("#808080", "^"),
    "rating_average": Look("#222222", "s"),
    "median_rating": Look("#8C6D31", "<"),
    "best_peer": Look("#B8AE2E", ">"),
    "logit_sum": Look("#7A4FA3", "X"),
    "logit_average": Look("#7CC4F0", "o"),
    "group_calibrated_logit": Look("#2B83C6", "p"),
    "individual_calibrated_logit": Look("#123A7A", "h"),
    "histogram_em": Look("#D55E00", "D"),
    "group_histogram_em": Look("#8F3B00", "d"),
    "dawid_skene": Look("#E69F00", "d"),
    "moment_regression": Look("#009E73", "P"),
    "moment_regression_binary": Look("#66C7A6", "X"),
    "latent_evidence": Look("#CC79A7", "*"),
}


def look(algorithm: str) -> Look:
    """An algorithm that is not listed gets a colour from its name."""
    spare = sns.color_palette("dark").as_hex()
    return LOOKS.get(algorithm, Look(spare[zlib.crc32(algorithm.encode()) % len(spare)], "8"))


def apply_theme() -> None:
    mpl.rcdefaults()
    sizes = ("font.size", "axes.labelsize", "axes.titlesize", "figure.labelsize")
    small = ("xtick.labelsize", "ytick.labelsize", "legend.fontsize", "legend.title_fontsize")
    rules = ("axes.linewidth", "xtick.major.width", "ytick.major.width", "patch.linewidth")
    sns.set_theme(
        context="paper",
        style="ticks",
        font="DejaVu Sans",  # Ships with matplotlib, so figures look the same everywhere.
        rc={
            **dict.fromkeys(sizes, 8),
            **dict.fromkeys(small, 7),
            **dict.fromkeys(rules, 0.6),
            **dict.fromkeys(("xtick.major.size", "ytick.major.size"), 2.5),
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.titlelocation": "left",
            "axes.formatter.useoffset": False,
            "legend.frameon": False,
            "lines.linewidth": 1.0,
            "pdf.fonttype": 42,
            "savefig.dpi": 300,
            "text.parse_math": False,  # Users' text may hold dollar signs.
        },
    )
