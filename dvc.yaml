# `dvc repro` runs the experiment that params.yaml names.
stages:
  generate:
    cmd: python scripts/generate.py experiment=${experiment}
    deps:
      - scripts/generate.py
      - omrnet/datasets
      - omrnet/synthesis
      - omrnet/notation
      - omrnet/export/musicxml
      - configs/config.yaml
      - configs/experiment/${experiment}.yaml
    outs:
      - data/generated/${experiment}
  train:
    foreach: [detector, classifier]
    do:
      cmd: python scripts/train.py experiment=${experiment} model=${item}
      deps:
        - scripts/train.py
        - omrnet/training
        - configs/config.yaml
        - configs/model/${item}.yaml
        - configs/experiment/${experiment}.yaml
        - data/generated/${experiment}
      outs:
        - runs/${experiment}/${item}/bundle
  export:
    cmd: python scripts/export.py experiment=${experiment}
    deps:
      - scripts/export.py
      - runs/${experiment}/detector/bundle
      - runs/${experiment}/classifier/bundle
    outs:
      - runs/${experiment}/bundle
  evaluate:
    cmd: python scripts/evaluate.py experiment=${experiment}
    deps:
      - scripts/evaluate.py
      - omrnet/evaluation
      - runs/${experiment}/bundle
      - data/generated/${experiment}
    metrics:
      - runs/${experiment}/metrics.json
