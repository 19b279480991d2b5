"""The second peer of axifem_vessel.py, on two threads. Usage: calculix_vessel.py FOLDER static|modal"""

import os
import re
import subprocess
import sys
from pathlib import Path

from measure import CALCULIX

folder, analysis = sys.argv[1:3]
threads = os.environ | {"OMP_NUM_THREADS": "2", "OPENBLAS_NUM_THREADS": "2"}
subprocess.run([CALCULIX, analysis], cwd=folder, env=threads, stdout=subprocess.DEVNULL, check=True)
rows = [line.split() for line in Path(folder, f"{analysis}.dat").read_text().splitlines() if re.match(r" +\d+ ", line)]
print("Answer:", *([rows[0][1]] if analysis == "static" else [row[3] for row in rows[:10]]))
