defaults:
  - _self_
  - data: generated
  - model: detector
  - experiment: null

seed: 1
output: runs/default # a run writes OUTPUT/MODEL/last.ckpt and OUTPUT/MODEL/bundle

trainer:
  precision: auto # bf16-mixed where the processor has it, else 32-true
  threads: 0 # 0 leaves the choice to torch
  max_minutes: 90 # a guard: the run is exported as it stands when this is up
  val_pages: 24 # for the detector's curve; the final score is over the whole split
  resume: false # go on from OUTPUT/MODEL/last.ckpt

tracking:
  experiment: omrnet
  database: runs/mlflow.db # unless MLFLOW_TRACKING_URI is set

hydra:
  run:
    dir: .
  output_subdir: null
  job_logging:
    root:
      handlers: [console]
    handlers:
      file:
        delay: true
