defaults:
  - _self_
  - model: detector
  - data: generated
  - experiment: null

seed: 1
output: runs/default # a run writes OUTPUT/MODEL/last.ckpt and OUTPUT/MODEL/bundle

data: # the data group sets the format and the root
  weight: 1.0 # its share of the crops, against the weights under `mix`
  wear: 0.0 # the chance that a crop is printed again with too much ink or too little; for real scans
  classes: null # your own map of class names
  val_share: 0.07 # of the works, or of the pages of a set that has no split of its own
  # The rest is for generated pages.
  seed: 1
  composed_pages: 600 # of random music from our own composer
  corpus: null # a folder of MusicXML files
  corpus_pages: 1000 # of excerpts from it
  notes_per_page: 180
  handwritten: false # copy each page out with a simulated pen
  pencil_share: 0.33 # of those pages; the rest are in ink
  workers: 0 # 0 uses every core
  font_folders: # searched for music and text fonts; those that are missing are passed over
    - /usr/share/fonts
    - /usr/share/lilypond
    - /usr/share/abcm2ps
    - data/fonts

# More sources, by any names. Each is like `data`, and takes from it the keys that it leaves out:
# '+mix.print={format:generated,root:data/generated/default,weight:2}'
mix: {}

trainer:
  accelerator: auto # a GPU if there is one
  devices: 1 # processes on this machine; with more, they train together through DDP
  nodes: 1 # machines; set MASTER_ADDR, MASTER_PORT and NODE_RANK on each
  precision: auto # bf16-mixed where the processor has it, else 32-true
  threads: 0 # for each process; 0 shares the cores out
  loaders: 0 # processes that cut crops, beside the one that trains
  max_minutes: 90 # when this is up the run is exported as it stands, and the same command goes on with it
  minutes: null # fit the learning rate's schedule into so much time, if the steps would take longer
  cpu_minutes: null # the same in processor time, which makes a race fair on a busy machine
  val_pages: 24 # for the detector's curve; the final score is over the whole split
  resume: true # go on with an unfinished run in OUTPUT, if it had these same settings
  go_on: false # take the schedule up where the run that made model.init was stopped

tracking:
  experiment: omrnet
  database: runs/mlflow.db # unless MLFLOW_TRACKING_URI is set
  register_as: null # a name under which to put the bundle in MLflow's model registry
  alias: null # for that version, as in models:/NAME@best
  eval_pages: null # a folder of real pages with truths: what `omrnet eval` says of them is logged
  eval_ned: false # with OMR-NED, which is slow

hydra:
  run:
    dir: .
  sweep:
    dir: runs/sweeps/${now:%Y-%m-%d_%H-%M-%S}
  output_subdir: null
  job_logging:
    root:
      handlers: [console]
    handlers:
      file:
        delay: true
