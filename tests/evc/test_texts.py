"""Text messages (SUBSET-026 3.12.3)."""

import pytest

from tests.evc.rig import NID_C, Rig, text

CONFIRMED = {"Q_TEXTCONFIRM": 3, "Q_CONFTEXTDISPLAY": 0, "Q_TEXTREPORT": 0}


def reported(nid_rbc=1, **fields):
    return text(**CONFIRMED | {"Q_TEXTREPORT": 1}, NID_TEXTMESSAGE=7, NID_C=NID_C, NID_RBC=nid_rbc, **fields)


@pytest.mark.parametrize("end", [{"T_TEXTDISPLAY": 0}, {"D_TEXTDISPLAY": 0, "L_TEXTDISPLAY": 2}])
@pytest.mark.parametrize("confirmation", [{}, CONFIRMED])
def test_a_text_that_is_over_at_once_is_not_shown(end, confirmation):
    rig = Rig().start("L1")
    rig.group(text(**end, **confirmation))
    assert (rig.recorded(18, "X_TEXT"), rig.recorded(19, "X_TEXT"), rig.brakes) == ([], [], set())


@pytest.mark.parametrize(("nid_rbc", "reports"), [(1, [7]), (2, [])])
def test_an_acknowledgement_is_reported_only_to_the_rbc_that_the_text_names(nid_rbc, reports):
    rig = Rig().start("L2")
    rig.rbc(24, reported(nid_rbc))
    rig.acknowledge("text")
    assert [message["NID_TEXTMESSAGE"] for message in rig.messages(158)] == reports


def test_a_balise_cannot_use_the_identifier_of_a_text_that_is_unacknowledged():
    rig = Rig().start("L1")
    rig.group(reported())
    rig.group(reported(X_TEXT=list(b"Weser")))
    assert list(rig.display.texts) == ["Ems"]
    rig.acknowledge("text")
    rig.group(reported(X_TEXT=list(b"Weser")))
    assert list(rig.display.texts) == ["Weser"]
