"""Times pandas.read_csv as the C# benchmark times Plotwire, and prints the same JSON."""
import json
import resource
import sys
import time

import pandas

path, repeats = sys.argv[1], int(sys.argv[2])
seconds, peak = [], 0
for _ in range(repeats):
    start = time.perf_counter()
    frame = pandas.read_csv(path, parse_dates=["Date"])
    seconds.append(time.perf_counter() - start)
    peak = peak or resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
    assert frame["Date"].dtype.kind == "M"
    outcome = f"{len(frame):,} rows, closes sum to {frame['Close'].sum():,.0f}"
    del frame

print(json.dumps({"Seconds": seconds, "PeakBytes": peak, "Outcome": outcome}))
