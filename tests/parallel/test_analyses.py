"""The published problems, frequencies and solvers on several ranks, some of which own no cell."""

from ranks import rerun


def test_published_problems_and_frequencies_on_two_ranks():
    analyses = (f"analysis/test_{name}.py" for name in ("modal", "harmonic", "wavenumber"))
    rerun("verification/test_published.py", *analyses, ranks=2)


def test_the_warnings_of_round_off_on_three_ranks():
    rerun("analysis/test_round_off.py", ranks=3)


def test_solvers_and_bad_input_on_four_ranks():
    rerun(
        "algebra/test_solvers.py",
        "physics/test_model.py",
        ranks=4,
        select="not compile and not same_answers and not add",
    )


def test_the_distributed_solvers_on_two_ranks():
    rerun("algebra/test_solvers.py", ranks=2, select="same_answers")
