"""Bit codecs for the ETCS language (SUBSET-026), STMs (SUBSET-058) and the JRU (SUBSET-027).

A record is a plain dict from the standard's variable names to raw numbers, with repeated groups
as lists of dicts. ``python -m etcs_wire.describe KIND NUMBER`` shows the keys of any layout.
"""

from etcs_wire.catalogue import message_numbers, packet_numbers, title, variable_names
from etcs_wire.codec import KINDS, decode, decode_fields, encode, encode_fields, message_bits
from etcs_wire.cursor import Field, Record
from etcs_wire.errors import DecodeError, EncodeError, WireError
from etcs_wire.explanation import explain, tree
from etcs_wire.hextext import parse_hex

__all__ = [
    "KINDS",
    "DecodeError",
    "EncodeError",
    "Field",
    "Record",
    "WireError",
    "decode",
    "decode_fields",
    "encode",
    "encode_fields",
    "explain",
    "message_bits",
    "message_numbers",
    "packet_numbers",
    "parse_hex",
    "title",
    "tree",
    "variable_names",
]
