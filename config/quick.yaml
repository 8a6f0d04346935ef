# A small simulated cohort and few draws: for trying the workflow, not for conclusions.
format_version: 1
cohort: { claims: 144, recruits: 36, finishers: 28 }
levels: [3, 10]
repeats: 2
replicates: 6
label_budget: { labels: [50, 600] }
binarized: { labels: [0, 300] }
calibration: { levels: [10, 20], splits: 5 }
one_rating: { levels: [5], labels: [50, 300] }
conditions: { permutations: 19, peer_permutations: 199 }
robustness: { percent_replaced: [20, 40] }
scoreboard: { draws: 2 }
coverage: { cohorts: 4, claims: 40, peers: 12, levels: [3] }
