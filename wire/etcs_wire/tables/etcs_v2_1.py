"""Where system version 2.1 differs from 2.0 (SUBSET-026 v3.6.0, chapters 7 and 8)."""

from etcs_wire.layout import Layout, Series
from etcs_wire.tables import etcs, etcs_variables
from etcs_wire.tables.etcs_variables import recoded
from etcs_wire.variable import define, number

_V2 = etcs_variables.VARIABLES

#: The same bits under a new name (7.5.1.146, 7.5.1.157).
RENAMED = {"V_LOA": "V_EMA", "T_LOA": "T_EMA"}

VARIABLES = _V2 | define(
    {
        "A_NVMAXREDADH1 A_NVMAXREDADH2 A_NVMAXREDADH3": number(
            6,
            "m/s2",
            0.05,
            top=60,
            special={
                61: "no limit; target shown in ceiling speed monitoring",
                62: "no limit; time to indication shown in ceiling speed monitoring",
                63: "no limit; nothing more shown",
            },
        ),
        "M_MODETEXTDISPLAY": recoded("M_MODETEXTDISPLAY", {11: None}),
        "Q_MARQSTREASON": recoded("Q_MARQSTREASON", {1: "nearing the perturbation location"}),
        **{new: _V2[old] for old, new in RENAMED.items()},
    }
)

_AUTHORITY = ("V_EMA T_EMA", etcs.AUTHORITY_SECTIONS)

TO_TRAIN = etcs.TO_TRAIN | {
    12: etcs.TO_TRAIN[12]._replace(body=("Q_SCALE V_MAIN", _AUTHORITY)),
    15: etcs.TO_TRAIN[15]._replace(body=("Q_SCALE", _AUTHORITY)),
}

# An RBC of version 2.1 still takes packet 3, from a train of version 2.0 (6.5.2.3.3).
TO_TRACK = etcs.TO_TRACK | {2: Layout("On-board supported system versions", Series("versions", "M_VERSION"))}

MESSAGES = {number: layout for number, layout in etcs.MESSAGES.items() if number != 38} | {
    159: etcs.MESSAGES[159]._replace(mandatory=((2, 3),))
}
