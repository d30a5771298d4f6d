"""The RBC's estimate of train time, and the time stamps it takes from it (SUBSET-026 3.16.3.2)."""

TICK_MS = 10
#: All ones. The values below it are the times, so it is also where they wrap.
UNKNOWN_TIME = 2**32 - 1
#: A train clock this far behind the last stamp has been set back; the message was not just late.
_SET_BACK_TICKS = 60_000 // TICK_MS
_STAMP_END_BIT = 50
_HEADER_BYTES = 7


class TrainClock:
    """Counts on from the last T_TRAIN. Its time in transit is left out, so the estimate lags."""

    def __init__(self) -> None:
        self._offset: int | None = None
        self._last_stamp = -1

    def follow(self, t_train: int, now_ms: int, *, new_session: bool) -> None:
        if t_train == UNKNOWN_TIME:
            return
        if self._offset is not None:
            # Count on past a wrap, so that stamps can be compared as plain numbers.
            expected = self._offset + now_ms // TICK_MS
            half = UNKNOWN_TIME // 2
            t_train = expected + (t_train - expected + half) % UNKNOWN_TIME - half
        self._offset = t_train - now_ms // TICK_MS
        if self._last_stamp - t_train > (0 if new_session else _SET_BACK_TICKS):
            self._last_stamp = t_train - 1

    def stamps(self, now_ms: int, wanted: int) -> list[int]:
        """The latest rising stamps that are not ahead of the train; fewer if time has to pass."""
        if self._offset is None:
            return [UNKNOWN_TIME] * wanted
        now = self._offset + now_ms // TICK_MS
        ticks = range(max(self._last_stamp, now - wanted) + 1, now + 1)
        if ticks:
            self._last_stamp = now
        return [tick % UNKNOWN_TIME for tick in ticks]


def with_stamp(data: bytes, t_train: int) -> bytes:
    """Overwrite as much of the header's T_TRAIN as the bytes hold; they need not decode."""
    shift = 8 * _HEADER_BYTES - _STAMP_END_BIT
    header = int.from_bytes(data[:_HEADER_BYTES].ljust(_HEADER_BYTES, b"\0"))
    header = header & ~(UNKNOWN_TIME << shift) | t_train << shift
    return header.to_bytes(_HEADER_BYTES)[: len(data)] + data[_HEADER_BYTES:]
