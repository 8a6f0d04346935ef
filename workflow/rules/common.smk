import os
import re
import sys
import time

# In a checkout, the code beside this workflow is the code that runs, whatever else is installed.
if (ROOT / "src/crowdprob").is_dir():
    sys.path.insert(0, str(ROOT / "src"))
    inherited = os.environ.get("PYTHONPATH", "").split(os.pathsep)
    os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, [sys.path[0], *inherited])))

# glibc would return every large array to the system, and fitting would wait to get it back.
os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(2**25))
os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(2**28))

from crowdprob.algorithms.registry import ALGORITHMS
from crowdprob.errors import InputError
from crowdprob.workflow import paths
from crowdprob.workflow.catalogue import (
    ACROSS,
    ANALYSES,
    COVERAGE,
    OVERVIEW,
    PLOTTED,
    RESAMPLED,
    SCOREBOARD,
    SIMULATED,
    STANDARD,
)
from crowdprob.workflow.failures import failure_summary
from crowdprob.workflow.job_settings import JobSettings
from crowdprob.workflow.resources import (
    cohort_memory,
    coverage_minutes,
    fit_minutes,
    memory,
    minutes,
)
from crowdprob.workflow.run import Run

STARTED = time.time() - 1  # File times are coarser than the clock.
ENVIRONMENT = str(ROOT / "envs/environment.yaml")

try:
    RUN = Run(config, ROOT, lambda: workflow.dag_settings.targets)
except InputError as error:
    sys.exit(f"Error: {error}")
JOBS = JobSettings(RUN)


wildcard_constraints:
    dataset="|".join(map(re.escape, RUN.known_datasets)),
    analysis="|".join(RESAMPLED),
    chunk=r"\d+of\d+",


def caption(figure):
    return str(ROOT / "workflow/report" / f"{figure}.rst")


def figure_files(analysis, dataset=paths.ANY):
    """The outputs of a plot, with each PNG marked for `snakemake --report`."""
    return [for_report(file, dataset) for file in paths.figures(analysis, dataset)]


def for_report(file, category):
    name, is_image = Path(file).stem, file.endswith(".png")
    return report(file, caption(name), category, labels={"figure": name}) if is_image else file


def raw_files(wildcards):
    """Braces would pass for wildcards. The checksums in the settings track such files too."""
    files = RUN.raw_files(wildcards.dataset).values()
    return [file for each in files for file in each if "{" not in file]


def report_inputs(wildcards):
    dataset = wildcards.dataset
    analyses = RUN.reported(dataset)
    return {
        **{name: paths.tables(name, dataset) for name in analyses},
        "figures": [file for name in analyses for file in paths.figures(name, dataset)],
        "captions": [caption(figure) for name in analyses for figure in ANALYSES[name].figures],
        "template": str(Path(sys.modules["crowdprob"].__file__).parent / "report/page.html"),
    }


onerror:
    print(failure_summary(Path("results"), STARTED), file=sys.stderr)


onsuccess:
    for name in RUN.datasets:
        print(f"The results for {name} are in {Path('results', name)}.", file=sys.stderr)
