# `dvc repro` runs the experiment that params.yaml names.
stages:
  generate:
    cmd: python scripts/generate.py experiment=${experiment}
    deps:
      - scripts/generate.py
      - omrnet/synthesis
      - omrnet/notation
      - omrnet/datasets/musicxml_files.py
      - omrnet/datasets/store.py
      - omrnet/export/musicxml
      - omrnet/verovio_process
      - configs/config.yaml
      - configs/data/generated.yaml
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
        - omrnet/datasets
        - omrnet/notation/vocabulary.py
        - omrnet/preprocess/shading.py
        - omrnet/recognize/patches.py
        - omrnet/recognize/shipped # the weights that a run may start from, and its bundle's other network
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
      - omrnet/training/export.py
      - omrnet/recognize/bundle.py
      - runs/${experiment}/detector/bundle
      - runs/${experiment}/classifier/bundle
    outs:
      - runs/${experiment}/bundle
  evaluate:
    cmd: python scripts/evaluate.py experiment=${experiment}
    deps:
      - scripts/evaluate.py
      - omrnet/training/run.py
      - omrnet/evaluation
      - omrnet/recognize/detector.py
      - runs/${experiment}/bundle
      - data/generated/${experiment}
    metrics:
      - runs/${experiment}/metrics.json
