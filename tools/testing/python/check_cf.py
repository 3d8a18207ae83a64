"""Gives all that IOOS's compliance checker finds against CF in some NetCDF files."""

import contextlib
import json
import sys
import tempfile

from compliance_checker.runner import CheckSuite, ComplianceChecker

CheckSuite.load_all_available_checkers()
findings = []
for path in json.load(sys.stdin)["paths"]:
    with tempfile.NamedTemporaryFile() as report, contextlib.redirect_stdout(sys.stderr):
        _, failed = ComplianceChecker.run_checker(path, ["cf:1.10"], 0, "strict", output_filename=report.name, output_format="json")
        results = json.load(report)["cf:1.10"]
    assert not failed and results["possible_points"] > 100
    findings += [message for check in results["all_priorities"] for message in check["msgs"]]
json.dump(findings, sys.stdout)
