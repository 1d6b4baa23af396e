"""Training in several processes."""

from __future__ import annotations

import os
import sys
import tempfile
from pathlib import Path

import torch
from lightning.pytorch.strategies import DDPStrategy, Strategy

from omrnet.training.config import TrainerConfig

_RENDEZVOUS = "OMRNET_RENDEZVOUS"  # the file through which the processes find each other


class _OneMachine(DDPStrategy):
    """Torch's own rendezvous listens on every network interface. On one machine a file and loopback do."""

    def setup_distributed(self) -> None:
        self.set_world_ranks()
        backend, file = self._get_process_group_backend(), Path(os.environ[_RENDEZVOUS])
        torch.distributed.init_process_group(backend, file.as_uri(), world_size=self.world_size, rank=self.global_rank)
        super().setup_distributed()


def strategy_for(config: TrainerConfig) -> Strategy | str:
    if config.nodes > 1:
        return "ddp"
    if config.devices == 1:
        return "auto"
    # The other processes are started later, and inherit all this.
    os.environ.setdefault(_RENDEZVOUS, str(Path(tempfile.mkdtemp(), "rendezvous")))
    os.environ.setdefault("GLOO_SOCKET_IFNAME", "lo0" if sys.platform == "darwin" else "lo")
    os.environ.setdefault("MASTER_PORT", "0")  # unused; without it Lightning looks for a free one
    return _OneMachine()
