"""What each job of a run reads, and the settings that decide its result.

A job's settings are its one Snakemake parameter, so it reruns exactly when they change. They
include a digest of the code that it imports.
"""

import hashlib
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

from crowdprob.algorithms.registry import PROGRESSION
from crowdprob.data.reading.sources import expand
from crowdprob.files import sha256
from crowdprob.workflow import paths
from crowdprob.workflow.catalogue import COVERAGE, RESAMPLED, SIMULATED
from crowdprob.workflow.configuration import check_config
from crowdprob.workflow.provenance import source_digest

Settings = dict[str, Any]
RESAMPLING = ("seed", "repeats", "replicates", "variance")


class Run:
    """`root` holds the Snakefile. `targets` are those on the command line."""

    def __init__(self, config: Mapping[str, Any], root: Path, targets: list[str]) -> None:
        self.config = check_config(config, root / "workflow/schemas/config.schema.yaml")
        self.root, self.targets = root, targets
        self.own, self.sources = self.config["name"], self.config["sources"]
        self.own_files = {
            key: expand(self.config[key]) for key in ("ratings", "truth") if self.config[key]
        }
        self.datasets = self.config["datasets"] + [self.own] * bool(self.own)
        self.known_datasets = list(dict.fromkeys([SIMULATED, *self.sources, *self.datasets]))
        self.chunks = paths.chunks(self.config["chunks"])
        self.coverage_chunks = paths.chunks(max(self.config["chunks"], 4))

    def code(self, script: str, *modules: str) -> Settings:
        modules = tuple(f"crowdprob.{module}" for module in modules)
        return {"code": source_digest(self.root / "scripts" / f"{script}.py", *modules)}

    def algorithms(self, analysis: str) -> list[str]:
        wanted = self.config[analysis]["algorithms"]
        return [name for name in wanted if name in self.config["algorithms"]]

    def reported(self, dataset: str) -> list[str]:
        """The analyses in a report. Coverage joins once it has been asked for."""
        made = COVERAGE in self.targets or Path(paths.tables(COVERAGE, SIMULATED)[0]).exists()
        return self.config["analyses"] + [COVERAGE] * (made and dataset == SIMULATED)

    def raw_files(self, dataset: str) -> dict[str, list[str]]:
        if dataset == SIMULATED:
            return {key: [path] for key, path in paths.COHORT.items()}
        if dataset == self.own:
            return {key: list(map(str, files)) for key, files in self.own_files.items()}
        return {"ratings": [paths.SOURCE.format(file=self.sources[dataset]["file"])]}

    def fits(self, analysis: str) -> list[str]:
        names = self.algorithms(analysis)
        return [paths.fit(name, analysis, part) for name in names for part in self.chunks]

    def simulate(self) -> Settings:
        return {"cohort": self.config["cohort"], **self.code("simulate")}

    def fetch(self, file: str) -> Settings:
        source = next(each for each in self.sources.values() if each["file"] == file)
        local = Path(self.config["data_dir"]).expanduser() / file
        # Where the right bytes come from changes nothing, but wrong ones must not go unnoticed.
        found = sha256(local) if local.is_file() else source["sha256"]
        return {
            "url": source["url"],
            "sha256": source["sha256"],
            "found": found,
            **self.code("fetch"),
        }

    def ingest(self, dataset: str) -> Settings:
        if dataset == self.own:
            # Dates can't be trusted: a copied or restored file keeps its old one.
            sums = [sha256(file) for files in self.own_files.values() for file in files]
            given = {key: self.config[key] for key in ("ratings", "truth", "read")}
            given["content"] = hashlib.sha256("".join(sums).encode()).hexdigest()
        else:
            given = {key: files[0] for key, files in self.raw_files(dataset).items()}
            given["read"] = self.sources.get(dataset, {}).get("read")
        return {"truth": None, **given, **self.code("ingest")}

    def exclusion_rule(self, dataset: str) -> Settings:
        completion = self.config["min_completion"]
        return {
            "max_failed_checks": self.config["max_failed_checks"],
            "min_completion": int(dataset == SIMULATED) if completion is None else completion,
        }

    def exclude(self, dataset: str) -> Settings:
        return {"rule": self.exclusion_rule(dataset), **self.code("exclude")}

    def infer(self, dataset: str) -> Settings:
        name = self.config["algorithm"]
        chosen = {"name": name, "parameters": self._parameters(name), "seed": self.config["seed"]}
        return {
            "algorithm": chosen,
            **self._origin(dataset),
            **self.code("infer", f"algorithms.{name}"),
        }

    def overview(self, dataset: str) -> Settings:
        return {"seed": self.config["seed"], **self._origin(dataset), **self.code("overview")}

    def thin(self, dataset: str, analysis: str) -> Settings:
        design = self._settings(analysis, *RESAMPLING, *RESAMPLED[analysis].reads)
        code = self.code("thin", f"evaluation.designs.{analysis}")
        return {"design": {**design, "dataset": dataset}, **code}

    def fit(self, algorithm: str, analysis: str) -> Settings:
        code = self.code("fit", f"algorithms.{algorithm}", f"evaluation.designs.{analysis}")
        return {"algorithm": algorithm, "parameters": self._parameters(algorithm), **code}

    def compare(self, dataset: str, analysis: str) -> Settings:
        modules = (f"evaluation.{kind}.{analysis}" for kind in ("designs", "summaries"))
        code = self.code("compare", *modules)
        return {"analysis": analysis, "core": PROGRESSION, **self._origin(dataset), **code}

    def plot(self, analysis: str) -> Settings:
        return {"analysis": analysis, **self.code("plot", f"figures.{analysis}")}

    def across(self) -> Settings:
        return self.code("across")

    def scoreboard(self) -> Settings:
        return self.code("scoreboard")

    def cohorts(self) -> Settings:
        names = self.algorithms(COVERAGE)
        return {
            "design": self._settings(
                COVERAGE, "seed", "repeats", "replicates", "folds", "train_density"
            ),
            "algorithms": {name: self._parameters(name) for name in names},
            **self.code("cohorts", *(f"algorithms.{name}" for name in names)),
        }

    def coverage(self) -> Settings:
        return {**self._origin(SIMULATED), **self.code("coverage")}

    def report(self, dataset: str) -> Settings:
        """`config` is enough to repeat the run on this data set alone."""
        own, source = dataset == self.own, self.sources.get(dataset)
        unused = {
            "data_dir",
            "sources",
            *(["datasets"] if own else ["ratings", "truth", "name", "read"]),
        }
        config = {key: value for key, value in self.config.items() if key not in unused}
        if not own:
            config |= {"datasets": [dataset]} | ({"sources": {dataset: source}} if source else {})
        return {
            "config": config,
            "source": source,
            "snakemake": version("snakemake"),
            "analyses": self.reported(dataset),
            **self._origin(dataset),
            **self.code("report"),
        }

    def _parameters(self, algorithm: str) -> Settings:
        return dict(sorted(self.config["parameters"].get(algorithm, {}).items()))

    def _settings(self, analysis: str, *shared: str) -> Settings:
        own = self.config[analysis].items()
        chosen = {key: value for key, value in own if key not in ("algorithms", "datasets")}
        return {key: self.config[key] for key in shared} | chosen

    def _origin(self, dataset: str) -> Settings:
        return {"origin": {"dataset": dataset, "simulated": dataset == SIMULATED}}
