"""Virtual balise covers (SUBSET-026 3.15.9)."""

import pytest

from tests.evc.rig import NID_C, Rig, packet, telegram

STOP = packet(137, Q_SRSTOP=0)
MARKERS = {32: {"NID_PACKET": 0, "NID_VBCMK": 5}, 17: packet(200, q_dir=0, NID_VBCMK=5)}


def covered(marker=5):
    rig = Rig().start("L1")
    rig.group(packet(6, Q_VBCO=1, NID_VBCMK=marker, NID_C=NID_C, T_VBC=1))
    return rig


@pytest.mark.parametrize("version", MARKERS)
@pytest.mark.parametrize(("marker", "brakes"), [(5, set()), (6, {"service"})])
def test_an_error_in_the_rest_of_a_covered_telegram_has_no_reaction(version, marker, brakes):
    rig = covered(marker)
    rig.lay(10, telegram(9, MARKERS[version], STOP, M_VERSION=version)[:-2])
    rig.run_to(40)
    assert (rig.mode, rig.brakes) == ("SR", brakes)
