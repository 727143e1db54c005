"""Rebuild everything that ships (model, scores, networks, weights) and every table of figures in the docs.

    python -m benchmarks.rebuild [STEP...] [--data DIR] [--work DIR] [--jobs N] [--list]

Each module in `steps/` is one step, named after the module. It has a docstring whose first line says what it
makes, and:

    AFTER = ("model",)                  # optional: the steps whose files it reads

    def run(work: Workspace) -> None:
        with Store(work.database("bbs"), read_only=True) as store:
            ...
        work.write_table("docs/results/accuracy.md", "claims", ("Split", "Recall"), [("check", "0.977")])

The page holds the table between `<!-- rebuild: claims -->` and `<!-- end -->`, each on a line of its own.
Shipped files and images are written to their place under `work.root`. A step is seeded, so a second run
changes nothing but timings. Each step runs in a new process, and so sees what the steps before it shipped.
"""
