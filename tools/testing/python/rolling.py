"""The statistics of Li et al. 2015 in pandas, for a station's paired values and their daily and rolling means."""

import json
import sys

import numpy as np
import pandas as pd

request = json.load(sys.stdin)
local = pd.to_datetime(request["time"], unit="ms") + pd.Timedelta(hours=request["lon"] / 15)
single = pd.DataFrame({side: request[side] for side in ("measured", "estimated")}, index=local, dtype="f8").dropna()
daily = single.resample("D").mean().dropna()
found = {"single": single, "daily": daily}
for days in (10, 30):
    means = daily.rolling(f"{days}D", min_periods=days // 2).mean().dropna()
    found[f"{days}-day"] = means[means.index >= daily.index[0] + pd.Timedelta(days=days - 1)]


def statistics(averaging, pairs):
    difference = pairs.estimated - pairs.measured
    return {
        "averaging": averaging,
        "n": len(pairs),
        "bias": difference.mean(),
        "sd": np.sqrt((difference**2).sum() / (len(pairs) - 1)),
        "mard": (difference / pairs.measured).abs().mean(),
        "r2": pairs.measured.corr(pairs.estimated) ** 2,
    }


json.dump([statistics(*one) for one in found.items()], sys.stdout)
