rule thin:
    input:
        study=paths.STUDY,
    output:
        paths.plan(),
    log:
        paths.log("{analysis}/thin.{chunk}"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=memory(250),
        runtime=minutes(0.5),
    params:
        settings=lambda w: JOBS.thin(w.dataset, w.analysis),
    script:
        "../../scripts/thin.py"


for algorithm in ALGORITHMS:

    rule:
        name:
            f"fit_{algorithm}"
        input:
            study=paths.STUDY,
            plan=paths.plan(),
        output:
            paths.fit(algorithm),
        log:
            paths.log(f"{{analysis}}/fit_{algorithm}.{{chunk}}"),
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=memory(150),
            runtime=fit_minutes(RUN.config),
        params:
            settings=lambda w, name=algorithm: JOBS.fit(w.dataset, w.analysis, name),
        script:
            "../../scripts/fit.py"
