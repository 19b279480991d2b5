"""Joints on several ranks, some of which own no cell."""

from ranks import rerun


def test_joints_on_two_ranks():
    rerun("joints", ranks=2, select="torque_until or wave_equation or plane_cuts")


def test_joints_on_four_ranks():
    rerun("joints", ranks=4, select="other_elements and options0")
