"""The Eurobalise air-gap coding of SUBSET-036 4.3: user bits to a telegram and back."""

from etcs_wire.shaping.formats import LONG, SHORT, Format
from etcs_wire.shaping.receiver import Deshaped, deshape
from etcs_wire.shaping.shaper import Candidate, candidates, shape

__all__ = ["LONG", "SHORT", "Candidate", "Deshaped", "Format", "candidates", "deshape", "shape"]
