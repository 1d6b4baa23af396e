import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from omrnet.preprocess.deskew import reduced
from omrnet.preprocess.levels import quantile


@given(st.lists(st.integers(0, 255), min_size=1, max_size=60), st.sampled_from([0.25, 0.5, 0.75, 1]))
def test_counting_gives_what_sorting_would(levels, share):
    assert quantile(np.array(levels, np.uint8), share) == np.quantile(levels, share, method="inverted_cdf")


@pytest.mark.parametrize("factor", [0.9, 0.72, 0.6, 0.4, 0.3, 0.11])
def test_no_hairline_is_lost_in_reducing(factor):
    page = np.full((2000, 100), 255, np.uint8)
    page[50:1950:97] = 0
    ink = 255 - reduced(page, (round(100 * factor), round(2000 * factor)))
    assert cv2.connectedComponents((ink > 255 * factor / 4).astype(np.uint8))[0] - 1 == len(range(50, 1950, 97))
