"""The identities that the lab gives its own trackside."""

NID_C = 352
NID_RBC = 7
NID_RADIO = 0x00352007FFFFFFFF
NID_LOOP = 9
Q_SSCODE = 3
MAIN_SIGNAL_GROUP = 9000
UNKNOWN_LRBG = (1 << 24) - 1
UTC_AT_START_S = 1_767_254_400  # 2026-01-01 08:00, in every run, so that traces can be compared.
