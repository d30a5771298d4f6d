"""What a telegram must meet besides its alphabet (SUBSET-036 4.3.2.5.3 to 4.3.2.5.5)."""

from etcs_wire.shaping.formats import LONG, SHORT, Format
from etcs_wire.shaping.words import VALID, WORD_BITS, WORD_MASK

_NEAR_SYNCH_RUN = 2
_UNDER_SAMPLED_RUN = 30
_TWO_WORDS = (1 << 2 * WORD_BITS) - 1


def is_fit_to_send(telegram: int, form: Format) -> bool:
    """The cheapest and most selective tests come first."""
    return (
        not any(_has_run(telegram, form, offset, _NEAR_SYNCH_RUN) for offset in (1, 10))
        and not any(_has_run(telegram, form, offset, form.off_synch_run) for offset in range(2, 10))
        and (form is SHORT or _is_aperiodic(telegram))
        and _survives_under_sampling(telegram, form)
    )


def _has_run(telegram: int, form: Format, offset: int, longest: int) -> bool:
    """Whether reading ``offset`` bits out of step gives more than ``longest`` valid words in a row."""
    turned = form.rotated(telegram, offset)
    valid = bytes([VALID[turned >> shift & WORD_MASK] for shift in range(0, form.bits, WORD_BITS)])
    # The telegram is sent in a loop, so a run may wrap.
    return b"\1" * (longest + 1) in valid * 2


def _is_aperiodic(telegram: int) -> bool:
    """A long telegram must not look like a short one, even with a few bits wrong or slipped."""
    for slip in range(-3, 4):
        differences = telegram ^ LONG.rotated(telegram, LONG.bits - SHORT.bits - slip)
        differences |= differences << LONG.bits
        least = 2 if slip else 3
        for shift in range(0, LONG.bits, WORD_BITS):
            if (differences >> shift & _TWO_WORDS).bit_count() < least:
                return False
    return True


def _survives_under_sampling(telegram: int, form: Format) -> bool:
    """Taking every 2nd, 4th, 8th or 16th bit must not give a long run of valid words."""
    lowest_first = f"{telegram:0{form.bits}b}"[::-1]
    for _ in range(4):
        lowest_first = (lowest_first * 2)[::2]
        sampled = int(lowest_first[::-1], 2)
        if any(_has_run(sampled, form, offset, _UNDER_SAMPLED_RUN) for offset in range(WORD_BITS)):
            return False
    return True
