"""Solve the published problems, and rewrite the tables in docs/verification.md."""

import sys
from pathlib import Path

import honesty
from problems import PROBLEMS

TESTS = Path(__file__).resolve().parents[1]


def rewrite(name, lines):
    page, begin = TESTS.parent / "docs" / "verification.md", f"<!-- {name} -->\n"
    head, rest = page.read_text(encoding="utf-8").split(begin)
    page.write_text(
        head + begin + "\n".join(lines) + "\n" + rest[rest.index("<!-- end of table -->") :], encoding="utf-8"
    )


def main():
    lines = ["| Source | Quantity | Target | axifem | Error | Allowed |", "| --- | --- | --: | --: | --: | --: |"]
    missed = 0
    for problem in PROBLEMS:
        for i, row in enumerate(problem()):
            error = f"{row.error:.1e}" if row.error > 1e-10 else "< 1e-10"
            cells = ["" if i else problem.__doc__, row.quantity, f"{row.target:.8g}", f"{row.value:.8g}", error]
            lines.append(f"| {' | '.join(cells)} | {row.tolerance:.0e} |")
            missed += not row.error <= row.tolerance
    rewrite("table", lines)
    if "--published" not in sys.argv:
        rewrite("estimates", honesty.table())
    print(f"Wrote {len(lines) - 2} rows to docs/verification.md; {missed} miss their target.")
    return missed > 0


if __name__ == "__main__":
    sys.exit(main())
