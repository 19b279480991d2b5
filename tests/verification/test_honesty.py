"""A sample of the study in docs/verification.md."""

import numpy as np
import pytest
from honesty import MESHES, errors


@pytest.mark.parametrize("shaft", [("notch", 16, 1 / 16), ("groove", 2, 0.5)], ids=["Neuber", "groove"])
def test_the_true_error_is_within_three_times_the_stated_one_and_seldom_far_below(shaft):
    true, stated = np.array(list(errors(*shaft, loads=["bending", "torsion"], degrees=[2], meshes=MESHES[:3]))).T
    assert (true <= 3 * stated).all() and (stated < 1).all()
    assert np.median(true / stated) > 0.05
