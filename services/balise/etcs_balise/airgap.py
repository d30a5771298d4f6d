"""The SUBSET-036 telegram that a balise would be programmed with."""

from functools import lru_cache

from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import WireError, message_bits
from etcs_wire.shaping import LONG, SHORT, shape


def shaped_telegram(user: bytes) -> pb.Telegram:
    """Short if the user bits fit, else long. What fits neither is an unreadable balise."""
    if not user or len(user) > LONG.user_bytes:
        return pb.Telegram()
    data, bits = _shape(user)
    return pb.Telegram(data=data, shaped_bits=bits)


# The runs of one test case lay the same telegrams, and the search is the costly part.
@lru_cache(maxsize=1024)
def _shape(user: bytes) -> tuple[bytes, int]:
    try:
        bits = message_bits("balise", user)
    except WireError:
        bits = 8 * len(user)
    form = SHORT if bits <= SHORT.user_bits else LONG
    return shape(user[: form.user_bytes], long=form is LONG), form.bits
