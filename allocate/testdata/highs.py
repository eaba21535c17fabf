"""Solves the integer programme on standard input with SciPy's HiGHS, for BenchmarkProgramme."""
import json
import sys
import time

from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import lil_array

programme = json.load(sys.stdin)
columns, rows = programme["Columns"], programme["Rows"]
matrix = lil_array((len(rows), len(columns)))
for number, row in enumerate(rows):
    for term in row["Terms"]:
        matrix[number, term["Column"]] = term["Factor"]
limits = LinearConstraint(matrix.tocsr(), [r["Low"] for r in rows], [r["High"] for r in rows])

start = time.perf_counter()
answer = milp([c["Cost"] for c in columns], integrality=1, bounds=Bounds(0, [c["Most"] for c in columns]),
              constraints=limits, options={"mip_rel_gap": 0, "time_limit": 600})
seconds = time.perf_counter() - start
if not answer.success:
    sys.exit(answer.message)
json.dump({"Seconds": seconds, "Values": answer.x.tolist()}, sys.stdout)
