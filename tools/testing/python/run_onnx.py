"""Runs a shipped UV model with Python's onnxruntime, by the recipe in docs/science.md."""

import json
import sys

import numpy as np
import onnxruntime

request = json.load(sys.stdin)
Rrs = np.array(request["Rrs"], "f4")
(outputs,) = onnxruntime.InferenceSession(request["model"]).run(None, {"features": np.arcsinh(Rrs / 2e-4)})
json.dump((Rrs[:, :1] * np.exp(outputs)).tolist(), sys.stdout)
