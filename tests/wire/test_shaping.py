import json
import random
from pathlib import Path

import pytest

from etcs_wire import WireError
from etcs_wire.shaping import LONG, SHORT, candidates, deshape, shape
from etcs_wire.shaping.conditions import is_fit_to_send
from etcs_wire.shaping.formats import product, remainder
from etcs_wire.shaping.words import WORDS

SHARED = Path(__file__).parents[3] / "shared"
formats = pytest.mark.parametrize("form", [LONG, SHORT], ids=["long", "short"])


def shared(name):
    if not (SHARED / name).exists():
        pytest.skip(f"the outside data ../shared/{name} is absent")
    return (SHARED / name).read_text()


def to_text(data, bits):
    return f"{int.from_bytes(data):0{8 * len(data)}b}"[:bits]


def to_bytes(text):
    return int(text + "0" * (-len(text) % 8), 2).to_bytes((len(text) + 7) // 8)


def sample(form, seed=0):
    user = to_bytes(to_text(random.Random(seed).randbytes(104), form.user_bits))
    return user, to_text(shape(user, long=form is LONG), form.bits)


def test_the_words_have_the_sums_of_annex_b2():
    assert (len(WORDS), sum(WORDS[:512]), sum(WORDS)) == (1024, 267528, 1048064)


def test_the_words_are_those_of_annex_b2():
    assert list(WORDS) == [int(word, 8) for word in shared("reference/substitution-words.txt").split()]


def test_outside_telegrams_are_read_and_reproduced():
    vectors = [json.loads(line) for line in shared("vectors/messages.jsonl").splitlines()]
    vectors = [vector for vector in vectors if vector["kind"] == "shaped"]
    assert {vector["conditions_met"] for vector in vectors} == {True, False}
    for vector in vectors:
        data, user = bytes.fromhex(vector["hex"]), bytes.fromhex(vector["user_hex"])
        long, choice = vector["bits"] == 1023, (vector["scrambling_bits"], vector["extra_shaping_bits"])
        assert deshape(data) == (user, long, *choice, False, 0)
        first = next(found for found in candidates(user, long) if found[:2] >= choice)
        assert (first.data == data) is vector["conditions_met"]


def test_a_long_telegram_of_ones_has_the_474_known_candidates():
    known = json.loads(shared("vectors/all-ones-candidates.json"))
    found = [[*candidate[:2]] for candidate in candidates(bytes.fromhex(known["user_hex"]), True)]
    assert len(found) == 474
    assert found == sorted(known["pairs"])


@formats
def test_random_user_bits_come_back(form):
    for seed in range(20):
        user, text = sample(form, seed)
        assert deshape(to_bytes(text)).user == user


def test_short_input_is_filled_with_ones():
    assert deshape(shape(b"\x12", long=False)).user == b"\x12" + b"\xff" * 25 + b"\xc0"


@formats
def test_reception_may_start_at_any_bit_and_be_inverted(form):
    user, text = sample(form)
    for start in range(form.bits):
        turned = text[start:] + text[:start]
        inverted = start % 3 == 0
        found = deshape(to_bytes(turned.translate({48: 49, 49: 48}) if inverted else turned), form.bits)
        assert (found.user, found.start, found.inverted) == (user, start, inverted)


@formats
def test_a_telegram_is_found_in_a_noisy_recording(form):
    user, text = sample(form)
    noise = to_text(random.Random(1).randbytes(40), 301)
    found = deshape(to_bytes(noise + (text * 5)[100:1500] + noise))
    assert (found.user, found.long) == (user, form is LONG)


@formats
def test_every_single_bit_error_is_refused(form):
    telegram = int(sample(form)[1], 2)
    for bit in range(form.bits):
        with pytest.raises(WireError, match=f"{form.name} telegram, bit 0: the check bits do not match"):
            deshape(to_bytes(f"{telegram ^ 1 << bit:0{form.bits}b}"))


def test_a_repeated_short_telegram_is_no_long_one():
    user, telegram = sample(SHORT)
    found = deshape(to_bytes(telegram * 3))
    assert (found.long, found.user) == (False, user)


def with_check_bits(text):
    telegram = int(text[:-85], 2) << 85
    return f"{telegram | remainder(telegram, product(SHORT.f, SHORT.g)) ^ SHORT.g:0341b}"


def test_an_invalid_word_is_refused_at_its_place():
    text = sample(SHORT)[1]
    with pytest.raises(WireError, match="bit 22: 00000000000 is not a valid word"):
        deshape(to_bytes(with_check_bits(text[:22] + "0" * 11 + text[33:])))


def test_other_control_bits_are_an_unknown_format():
    data, valid = sample(SHORT)[1][:231], {f"{word:011b}" for word in WORDS}
    tries = (with_check_bits(f"{data}010{choice:022b}{'0' * 85}") for choice in range(2**20, 2**22))
    text = next(text for text in tries if all(text[at : at + 11] in valid for at in range(231, 341, 11)))
    with pytest.raises(WireError, match="bit 231: unknown telegram format"):
        deshape(to_bytes(text))


def test_a_long_telegram_that_repeats_like_a_short_one_is_unfit():
    text = sample(LONG)[1]
    assert is_fit_to_send(int(text, 2), LONG)
    assert not is_fit_to_send(int(sample(SHORT)[1] * 3, 2), LONG)


@pytest.mark.parametrize(
    ("data", "bits", "reason"),
    [
        (b"", None, "less than the 341"),
        (bytes(43), -1, "less than the 341"),
        (bytes(43), 1023, "the data ends"),
        (bytes(43), None, "no start"),
        (b"\xff" * 128, None, "no start"),
        (bytes(127), None, "neither a short"),
        (bytes(1000), None, "limit of 7500"),
    ],
    ids=lambda value: f"{len(value)} bytes" if isinstance(value, bytes) else None,
)
def test_bad_input_is_refused_with_the_cause(data, bits, reason):
    with pytest.raises(WireError, match=reason):
        deshape(data, bits)


@formats
def test_too_many_user_bits_are_refused(form):
    with pytest.raises(WireError, match=f"more than its {form.user_bits} user bits"):
        shape(bytes(form.user_bytes + 1), long=form is LONG)
