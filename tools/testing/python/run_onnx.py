"""Runs an exported ONNX file with Python's onnxruntime, by the lines in the manual."""

import json
import sys

import numpy as np
import onnxruntime

request = json.load(sys.stdin)
Rrs = np.array(request["Rrs"], "f4")
session = onnxruntime.InferenceSession(request["path"])
results = dict(zip([output.name for output in session.get_outputs()], session.run(None, {"Rrs": Rrs})))
json.dump({name: [None if v != v else v for v in values.tolist()] for name, values in results.items()}, sys.stdout)
