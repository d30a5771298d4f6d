"""What the codecs raise."""


class WireError(ValueError):
    """Bits or values that the ETCS language does not allow.

    ``where`` names the message or packet, ``variable`` the variable at fault and ``offset`` its
    first bit, counted from 0 at the start of the data. Each is empty or None if it does not apply.
    """

    def __init__(self, reason: str, where: str = "", variable: str = "", offset: int | None = None) -> None:
        super().__init__(reason, where, variable, offset)
        self.reason = reason
        self.where = where
        self.variable = variable
        self.offset = offset

    def __str__(self) -> str:
        bit = "" if self.offset is None else f"bit {self.offset}"
        place = ", ".join(part for part in (self.where, self.variable, bit) if part)
        return f"{place}: {self.reason}" if place else self.reason


class DecodeError(WireError):
    """The bytes are not a message of the kind asked for."""


class EncodeError(WireError):
    """The record does not fit its layout."""
