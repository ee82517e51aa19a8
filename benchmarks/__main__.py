"""Run all benchmarks, or those named on the command line."""

import importlib
import os
import platform
import sys

NAMES = (
    "simulator",
    "solver",
    "serving",
    "design",
    "files",
    "advice",
    "ledger_advice",
    "ledger_findings",
    "ledger_rules",
    "network",
    "network_accuracy",
    "network_advice",
    "network_agreement",
    "network_simulator",
    "steering",
    "steering_trials",
    "pairing",
    "recovery",
    "image_kernels",
    "compose",
)

chosen = sys.argv[1:] or NAMES
if unknown := set(chosen) - set(NAMES):
    sys.exit(f"There is no benchmark {', '.join(unknown)}. Choose from: {', '.join(NAMES)}.")
print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
for name in chosen:
    print(f"\n## {name}")
    importlib.import_module(f"benchmarks.{name}").main()
