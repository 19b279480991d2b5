"""Solve the published problems, and rewrite the table in docs/verification.md."""

import sys
from pathlib import Path

from published import PROBLEMS

TESTS = Path(__file__).resolve().parents[1]

BEGIN, END = "<!-- table -->\n", "<!-- end of table -->"


def main():
    lines = ["| Source | Quantity | Target | axifem | Error | Allowed |", "| --- | --- | --: | --: | --: | --: |"]
    missed = 0
    for problem in PROBLEMS:
        for i, row in enumerate(problem()):
            error = f"{row.error:.1e}" if row.error > 1e-10 else "< 1e-10"
            cells = ["" if i else problem.__doc__, row.quantity, f"{row.target:.8g}", f"{row.value:.8g}", error]
            lines.append(f"| {' | '.join(cells)} | {row.tolerance:.0e} |")
            missed += not row.error <= row.tolerance
    page = TESTS.parent / "docs" / "verification.md"
    head, rest = page.read_text(encoding="utf-8").split(BEGIN)
    page.write_text(head + BEGIN + "\n".join(lines) + "\n" + rest[rest.index(END) :], encoding="utf-8")
    print(f"Wrote {len(lines) - 2} rows to docs/verification.md; {missed} miss their target.")
    return missed > 0


if __name__ == "__main__":
    sys.exit(main())
