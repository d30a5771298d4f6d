"""Faults in national data entry and view, the language, an STM's test, and override towards the STMs."""

from etcs_evc.base.data import Data
from etcs_evc.interfaces.driver import Driver
from etcs_evc.interfaces.national_data import NationalData
from etcs_evc.stm import StmControl
from etcs_evc.stm.entry import DataEntry
from etcs_evc.stm.peer import Peer
from etcs_evc.stm.testing import Testing
from etcs_evc.stm.view import DataView
from etcs_evc.supervision.override import Override
from etcs_faults.fault import fault
from etcs_faults.hooks import action, answer
from etcs_stm.links import Links


def _without_time_out(view: DataView, now_ms: int, peer: Peer) -> None:
    DataView.request(view, now_ms, peer)
    peer.data_view_due_ms = now_ms + 3_600_000


FAULTS = (
    fault(
        "ntc-data-range-unchecked",
        "SUBSET-035 10.7.3.8",
        "Takes a national value outside its configured range",
        answer(NationalData.in_range, lambda data, right, item, number: True),
    ),
    fault(
        "ntc-data-zeros-kept",
        "SUBSET-035 10.7.3.8",
        "Sends a number with its leading zeros, whatever is configured",
        answer(NationalData.as_sent, lambda data, right, item, value: value),
    ),
    fault(
        "ntc-data-first-part-offered",
        "SUBSET-035 10.7.4.6",
        "Takes each part of a request for national data as the whole",
        action(
            DataEntry.take_request,
            lambda entry, peer, packet: packet["Q_FOLLOWING"],
            lambda entry, peer, packet: DataEntry.take_request(entry, peer, packet | {"Q_FOLLOWING": 0}),
        ),
    ),
    fault(
        "ntc-data-no-brake",
        "SUBSET-035 10.7.3.9",
        "Does not brake a train that moves during national data entry",
        answer(Driver.needs_standstill, lambda driver, right: right and not driver.evc.stm.in_data_entry),
    ),
    fault(
        "ntc-data-need-stays",
        "SUBSET-035 10.7.3.5",
        "Still says that an STM needs data once the driver has opened the train data",
        action(
            StmControl.train_data_entry_begun,
            lambda control: any(x.data_need_shown for x in control.peers.values()),
        ),
    ),
    fault(
        "ntc-view-no-time-out",
        "SUBSET-035 10.8.1.5",
        "Waits for the values of the data view without a time-out",
        action(DataView.request, None, _without_time_out),
    ),
    fault(
        "ntc-view-last-part-only",
        "SUBSET-035 10.8.1.4",
        "Shows only the last part of the values for the data view",
        action(DataView.take_values, lambda view, peer, packet: packet["Q_FOLLOWING"]),
    ),
    fault(
        "stm-test-result-hidden",
        "SUBSET-035 10.9.1.3",
        "Does not show the result of an STM's test",
        action(Testing.take_result),
    ),
    fault(
        "stm-language-kept-back",
        "SUBSET-035 10.6.1.1",
        "Does not tell the STMs of a change of language",
        action(Data.set_language),
    ),
    fault(
        "stm-override-not-restarted",
        "SUBSET-035 10.10.2.2",
        "Lets the override run out although the STM has reported it anew",
        action(Override.select, lambda override: override.running and override.evc.mode == "SN"),
    ),
    fault(
        "stm-device-no-data-view",
        "SUBSET-035 10.8.1.3",
        "Does not answer the request for the data view",
        action(Links.send, lambda links, function, packets: packets[-1]["NID_PACKET"] == 183),
    ),
)
