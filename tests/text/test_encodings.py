"""Bytes become text: Windows-1252 is read with a notice, and damaged text is refused."""

import pytest

from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.notices import collected, notice
from etcs_orchestrator.text.textfile import decode_text


@pytest.mark.parametrize(
    ("saved", "title"),
    [
        (b"D\xe9p\xf4t \x96 the driver\x92s \x93request\x94", "Dépôt – the driver’s “request”"),
        (b"\xab\xa0arr\xeat\xe9\xa0\xbb", "«\xa0arrêté\xa0»"),  # The last three bytes are also UTF-8.
        (b"\x84Fu\xdf\x93 \xfcber", "„Fuß“ über"),
    ],
)
def test_windows_1252_is_read_with_a_notice(saved, title):
    with collected() as notices:
        assert decode_text(b"id: t\r\ntitle: " + saved, "t.yaml") == f"id: t\ntitle: {title}"
    [told] = notices
    assert told.startswith("t.yaml:2: ")
    assert f"Windows-1252, which gives '{title.split(' ')[0]}'" in told


@pytest.mark.parametrize(
    "saved",
    [
        "a\nDépôt ".encode() + b"\xe9",
        "a\nПоезд ".encode() + b"\xe9",
        b"\xef\xbb\xbfa\n\xe9",
        b"a\n\x81",
        b"a\n\xe9\x00\x01",
    ],
    ids=["mixed", "mixed with Cyrillic", "marked as UTF-8", "not in the code page", "binary"],
)
def test_what_is_neither_is_refused(saved):
    with pytest.raises(InputError, match=r"t\.yaml:2: byte 0x.. is not UTF-8"):
        decode_text(saved, "t.yaml")


def test_a_notice_is_logged_once_and_cannot_steer_the_terminal(caplog):
    with collected():
        notice("kept by the caller")
    for _ in range(2):
        notice("once.yaml:1: \x1b[2J")
    assert caplog.messages == ["warning: once.yaml:1: \\x1b[2J"]
