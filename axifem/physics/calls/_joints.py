"""How the parts of a model meet each other and the ground."""

from axifem.physics.calls._base import Calls


class JointCalls(Calls):
    """Contact, bolts, rollers, springs and attached bodies."""
