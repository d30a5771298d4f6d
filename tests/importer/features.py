"""Made-up features on subjects that the two published ones do not touch, in other wordings than theirs."""

from tests.importer.documents import brief

_GROUP = "I BTM One Balise Group Message containing"
_FROM_RBC = "I RTM SA-DATA.Indication with Euroradio Message"
_TO_RBC = "O RTM SA-DATA.Request with Euroradio Message"
_STANDS = "I INT The train is at standstill"

RESTRICTIONS_AND_TEXTS = [
    *brief("9990200.1", "L1 FS", "FS", [
        f"{_GROUP} packet 65 (NID_TSR=7; V_TSR=8) is received | Temporary Speed Restriction",
        "O JRU The telegram including packet 65 is RECORDED",
        "I INT The max safe front end of the train enters the TSR area",
        "O DMI The permitted speed is 40 km/h",
        f"{_GROUP} Packet 66: 'Temporary Speed Restriction Revocation' (NID_TSR=7) is received",
        "O DMI The permitted speed is higher than V_TSR",
    ], after=["Temporary Speed Restriction|NOT STORED|-"]),
    *brief("9990200.2", "L2 FS", "FS", [
        f'{_FROM_RBC} "General message" (NID_MESSAGE=24) containing packet 64 is received',
        "O JRU Message 24 is recorded",
        "I BTM The train passes over a balise group with packet 65",
        "O DMI NOT The permitted speed V_TSR is displayed",
    ], start=["Movement Authority|STORED|-", "Temporary Speed Restriction|NOT STORED|-"]),
    *brief("9990200.3", "L1 FS", "FS", [
        "I INT The driver over-passes the Warning Limit (W).",
        "O DMI The Warning Indication is DISPLAYED.",
        "O TIU Emergency brake is NOT APPLIED",
    ], start=["TSR|STORED|V_TSR=40 km/h"]),
    *brief("9990200.9", "L1 FS", "FS", [
        "I INT The train exceeds the Service Brake Intervention limit (SBI)",
        "O TIU Service Brake is APPLIED.",
        "O DMI The Service Brake intervention is DISPLAYED.",
        "O JRU The Service Brake intervention is RECORDED.",
        "I INT The driver decreases the speed until the Permitted Speed is reached.",
        "O TIU Service Brake is RELEASED.",
        "O JRU SB Release is RECORDED.",
    ], start=["TSR|STORED|V_TSR=40 km/h"]),
    *brief("9990200.4", "L1 SR", "SR", [
        f"{_GROUP} packet 72 is received",
        'O DMI The plain text message "Mind the Gap, and slow" is displayed as important',
        "O JRU The text message is recorded",
        "I DMI The driver acknowledges the text message",
        "O JRU DRIVER'S ACTIONS (NID_MESSAGE_JRU=11; M_DRIVERACTIONS=0001 0111) is recorded"
        " | Ack of Plain Text information",
        "O DMI The text message is no longer displayed",
        "O JRU STOP DISPLAYING PLAIN TEXT MESSAGE is recorded",
    ]),
    *brief("9990200.5", "L1 FS", "FS", [
        f"{_GROUP} packet 72 is received",
        "O DMI The text message is displayed",
        "- - T_TEXTDISPLAY elapses",
        "O DMI The text message is removed",
    ], tables=[(
        "Step 1: Eurobalise Telegram (balise 1/1)",
        "NID_PACKET|8|72|Packet for sending plain text messages",
        "Q_TEXTCLASS|2|00|Auxiliary",
        "M_MODETEXTDISPLAY|4|FS|-",
        "T_TEXTDISPLAY|10|8|8 s",
        "M_MODETEXTDISPLAY|4|15|-",
        "L_TEXT|8|5|-",
        'X_TEXT(L_TEXT)|8|"Fog !"|-',
        "NID_PACKET|8|255|End of information",
    )]),
    *brief("9990200.6", "L2 FS", "FS", [
        'I RTM Message 24 (General message) with a packet 76 is received',
        'O DMI The fixed text message "Level crossing not protected" is displayed',
        "I DMI The text message is acknowledged by the driver",
        f'{_TO_RBC} "Text Message Acknowledged by Driver" (NID_MESSAGE=158) is transmitted',
        "O JRU The driver's acknowledgement is recorded",
    ]),
    *brief("9990200.7", "L1 FS", "FS", [
        f"{_GROUP} packet 68 is received",
        'O DMI The Track Condition symbol "Lower pantograph" is displayed',
        "I INT The train enters the powerless section",
        'O DMI The symbol "Pantograph lowered" (TC01) is displayed'
        ' and the symbol "Lower pantograph" is removed',
        "O JRU DMI SYMBOL STATUS (NID_MESSAGE_JRU=21; DMI_SYMB_STATUS=<Bit44=1>) is recorded",
        "I INT The train leaves the powerless section",
        'O DMI The "Raise pantograph" symbol is shown to the driver',
    ]),
    *brief("9990200.8", "L2 FS", "FS", [
        f"{_FROM_RBC} (NID_MESSAGE=24) containing packet 68 (M_TRACKCOND=9) is received",
        'O DMI The symbol "Neutral section announcement" is displayed',
        "I INT The train reaches the beginning of the neutral section",
        "O DMI The symbol TC06 is displayed",
    ]),
]  # fmt: skip

SHUNTING_AND_OVERRIDE = [
    *brief("9990300.1", "L1 FS", "SB", [
        _STANDS,
        'O DMI The "Shunting" button is enabled',
        'I DMI The driver presses the "Main" button',
        "I DMI The driver selects 'Shunting'",
        "O DMI The system switches to SH",
        "O JRU The transition to SH mode is RECORDED",
        "O JRU Driver action is RECORDED",
        "I DMI Driver selects 'exit of shunting mode'",
        "O DMI SB mode indication is DISPLAYED.",
    ], shown=["I TIU The desk is open"]),
    *brief("9990300.2", "L1 SH", "PT", [
        f"{_GROUP} packet 132 (Q_ASPECT=0) is received",
        "O DMI The train switches to mode TR",
        "O TIU EB are APPLIED",
        'O DMI The system status message "SH stop order" is displayed',
        "O JRU DMI SYSTEM STATUS MESSAGE (NID_MESSAGE_JRU=23; SYSTEM_STATUS_MESSAGE=<Bit15=1>) is recorded",
        "I INT The train has come to standstill",
        "O DMI Request for driver acknowledgement to Train Trip is DISPLAYED",
        "I DMI The driver acknowledges the Trip Mode",
        "O DMI The on-board equipment switches to PT mode. PT mode is DISPLAYED",
        "O TIU Emergency brake not commanded",
    ]),
    *brief("9990300.3", "L1 FS", "SR", [
        'I DMI The driver selects "Override"',
        'O DMI The Status symbol "Override EOA is active" is displayed | Symbol MO03',
        'O DMI The Mode symbol "Staff Responsible" is displayed',
        "O DMI The symbol MO03 is removed after T_NVOVTRP",
        "O DMI The mode remains SR",
    ], start=["National Values|STORED|T_NVOVTRP=6"], after=["Override|NOT ACTIVE|-"]),
    *brief("9990300.4", "L2 FS", "SH", [
        'I DMI The driver selects "Shunting"',
        f'{_TO_RBC} "Request for Shunting" (NID_MESSAGE=130) is transmitted',
        "O DMI The mode does not change to SH",
        f'{_FROM_RBC} "SH Authorised" (NID_MESSAGE=28) is received',
        'O DMI The Mode symbol "Mode SH" is displayed',
        "O RTM Message 150 (End of mission) is sent",
    ]),
    *brief("9990300.5", "L2 FS", "FS", [
        'I DMI The driver selects "Shunting"',
        'I RTM The RBC sends the message "SH Refused"',
        'O DMI The status message "SH refused" is displayed',
        'O DMI The Mode symbol "Mode FS" is displayed',
    ]),
    *brief("9990300.6", "L1 SH", "PS", [
        'I TIU The "Passive shunting" input is set to "permitted"',
        "O JRU PASSIVE SHUNTING INPUT (NID_MESSAGE_JRU=31; M_PASSIVE_SHUNTING=1) is recorded",
        'I DMI The driver selects "Maintain Shunting"',
        "I TIU The driver closes the desk",
        "O JRU GENERAL MESSAGE (NID_MESSAGE_JRU=1; M_MODE=15) is recorded",
    ], left=["I TIU The desk is closed"]),
    *brief("9990300.7", "L1 SB", "SR", [
        'I DMI The driver enters the train data (L_TRAIN=300 m)',
        'I DMI The driver validates the train data',
        'O JRU TRAIN DATA (NID_MESSAGE_JRU=2; L_TRAIN=300) is recorded',
        "I DMI The driver selects 'Start'.",
        "O DMI An acknowledgement request for running in Staff Responsible mode is displayed on the DMI",
        'I DMI The driver acknowledges "Mode SR"',
        "O DMI Indication of SR mode is DISPLAYED",
        "I INT The train accelerates to 50 km/h",
        "O TIU Service brake commanded",
    ]),
    *brief("9990300.8", "L1 SB", "SB", [
        "I INT The train rolls",
        "O TIU The brakes are applied",
        _STANDS,
        "I DMI The driver acknowledges the brake release",
        "O TIU The brakes are released",
    ]),
    *brief("9990300.9", "L1 NP", "SB", [
        "I TIU The power of the on-board is switched on",
        "O JRU The new current mode SB is RECORDED on JRU",
        "I TIU Driver opens desk",
        "O DMI The actual mode SB is DISPLAYED",
    ]),
]  # fmt: skip

SESSIONS = [
    *brief("9990400.1", "L1 SR", "SR", [
        f"{_GROUP} packet 42 (Q_RBC=1) is received",
        "O RTM SA-CONNECT.Request is transmitted",
        "I RTM SA-CONNECT.Confirm is received",
        f'{_TO_RBC} "Initiation of a communication session" is transmitted',
        "O JRU Message 155 is recorded",
        "O RTM NOT SA-DATA.Request with Euroradio Message (NID_MESSAGE=159) is transmitted",
        f'{_FROM_RBC} "RBC/RIU System Version" (NID_MESSAGE=32; M_VERSION=32) is received',
        f'{_TO_RBC} "Session established" (NID_MESSAGE=159) is transmitted',
        "O JRU MESSAGE TO RBC (NID_MESSAGE_JRU=10; NID_MESSAGE=159) is recorded",
    ], start=["Radio communication session|NOT ESTABLISHED|-"],
       after=["Radio communication session|ESTABLISHED|-"]),
    *brief("9990400.2", "L1 SR", "SR", [
        "I RTM Message 24 (General message) with a packet 42 is received",
        "O RTM Message 156 (Termination of communication session) is sent",
        "O JRU Message 156 is recorded",
        "I RTM Message 39(Acknowledgement of termination of communication session) is received",
        "O RTM SA-DISCONNECT.Request is transmitted",
        "O RTM Radio link is DISCONNECTED",
    ], start=["Radio communication session|ESTABLISHED|-"],
       after=["Radio communication session|TERMINATED|-"]),
    *brief("9990400.3", "L2 FS", "FS", [
        "I RTM The RBC sends message 24 containing packet 3 (T_NVCONTACT=10 s; M_NVCONTACT=1)",
        "O TIU The service brake is not commanded for 8 seconds",
        "O TIU The service brake is commanded within 12 seconds",
        'O DMI The text message "Communication error" is displayed',
        "I RTM Message 24 is received",
        "O TIU The service brake command is revoked",
    ], shown=["I INT The train is moving", "I/O RTM Safe connection set-up"]),
    *brief("9990400.4", "L2 SR", "SR", [
        f'{_FROM_RBC} "Track Ahead Free Request" (NID_MESSAGE=34) is received',
        'O DMI The symbol "Track Ahead Free" is displayed',
        "I DMI The driver does not confirm track ahead free for 6 s",
        "I DMI The driver confirms track ahead free",
        'O RTM The on-board sends the message "Track Ahead Free Granted" to the RBC',
        "O DMI Symbol DR02 is removed",
    ]),
    *brief("9990400.5", "L2 FS", "TR", [
        'I RTM The message "Movement Authority" with packet 15'
        ' (V_LOA=40 km/h; L_ENDSECTION=150 m) is received',
        "I INT The min safe front end of the train passes the EOA",
        "O TIU Emergency brake commanded | The train is tripped",
        "O RTM Message 136 containing packet 0 (M_MODE=TR) is transmitted",
    ]),
    *brief("9990400.6", "L3 OS", "TR", [
        'I RTM The RBC sends the message "Unconditional Emergency Stop"',
        "O TIU The on-board commands the emergency brake",
    ]),
]  # fmt: skip

FEATURES = [*RESTRICTIONS_AND_TEXTS, *SHUNTING_AND_OVERRIDE, *SESSIONS]
