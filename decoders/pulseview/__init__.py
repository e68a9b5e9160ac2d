"""
Names the commands and parameters that a display controller is sent.

Assign the channels of one bus; CS, RD, R/W and reset are optional. This
decoder is part of panelrig, whose 'check' command also judges the timing.
"""

from .pd import Decoder

__all__ = ["Decoder"]
