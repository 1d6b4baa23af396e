"""What the machine can do."""

from __future__ import annotations

from functools import cache

import torch


@cache
def has_bf16(on_gpu: bool = False) -> bool:
    """Whether the device computes in bf16 itself. Imitating it is slower than fp32."""
    if on_gpu and torch.cuda.is_available():
        return bool(torch.cuda.is_bf16_supported(including_emulation=False))
    return bool(torch.cpu._is_avx512_bf16_supported())
