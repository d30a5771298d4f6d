"""Microseconds to encode and decode the commonest messages: `python benchmarks/codecs_speed.py`."""

import timeit
from collections.abc import Callable
from functools import partial

from etcs_wire import decode, decode_fields, encode, title

MESSAGES = [
    ("stm", "FF1C0806680003ACA7DDF7DD4FDCB0000007D7FFFFFFFFFFFFF7E008"),
    ("stm", "14060F00CC00"),
    (
        "jru",
        "1506460BAD17B9AD502C401E1400380080A0FCFCFCFCFCFCFCFCFCFCFCFCFCFCFCFC00001D01D00000000000000008000800",
    ),
    ("balise", "A0027FB540B1505023A0207D0064457F80"),
    ("radio", "880600000019000001C000E4B540B100785000E002010830"),
]


def microseconds(call: Callable[[], object]) -> float:
    return min(timeit.repeat(call, number=200, repeat=15)) / 200 * 1e6


def main() -> None:
    print(f"{'':36}{'encode':>8}{'decode':>8}{'strict':>8}{'fields':>8}")
    for kind, text in MESSAGES:
        data = bytes.fromhex(text)
        record = decode(kind, data)
        calls = (
            partial(encode, kind, record),
            partial(decode, kind, data),
            partial(decode, kind, data, strict=True),
            partial(decode_fields, kind, data),
        )
        print(f"{title(kind, record):36}" + "".join(f"{microseconds(call):8.1f}" for call in calls))


if __name__ == "__main__":
    main()
