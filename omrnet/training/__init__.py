"""Training the two networks under Lightning, with the run recorded in MLflow."""

import os

os.environ.setdefault("MLFLOW_DISABLE_TELEMETRY", "true")
