"""The two networks, run from ONNX: a flat page in, symbols out."""

import os

os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
