# crowdprob: from a crowd's ratings to probabilities, figures and a report.

from pathlib import Path

ROOT = Path(workflow.basedir)


configfile: str(ROOT / "config/config.yaml")
configfile: str(ROOT / "config/datasets.yaml")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"  # Checks the configuration.
include: "workflow/rules/data.smk"  # simulate or fetch, ingest, exclude, infer
include: "workflow/rules/fit.smk"  # thin, fit_<algorithm>
include: "workflow/rules/compare.smk"  # overview, compare_<analysis>
include: "workflow/rules/coverage.smk"
include: "workflow/rules/plot.smk"  # plot_<analysis>, report
include: "workflow/rules/targets.smk"  # One for each analysis.


rule all:
    default_target: True
    input:
        [paths.REPORT.format(dataset=name) for name in RUN.datasets],
        [paths.answers(name) for name in RUN.datasets],
        RUN.products(*RUN.config["analyses"]),
        paths.figures(ACROSS, ACROSS) if len(RUN.datasets) > 1 else [],
