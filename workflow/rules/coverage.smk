localrules:
    summarise_coverage,


rule cohorts:
    output:
        paths.COHORT_ESTIMATES,
    log:
        paths.log("coverage/cohorts.{chunk}", SIMULATED),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory(0),
        runtime=coverage_minutes(RUN.config),
    params:
        settings=lambda w: JOBS.cohorts(),
    script:
        "../../scripts/cohorts.py"


rule summarise_coverage:
    input:
        expand(paths.COHORT_ESTIMATES, chunk=RUN.coverage_chunks),
    output:
        paths.tables(COVERAGE, SIMULATED),
    log:
        paths.log("coverage/summarise", SIMULATED),
    conda:
        ENVIRONMENT
    params:
        settings=lambda w: JOBS.coverage(),
    script:
        "../../scripts/coverage.py"
