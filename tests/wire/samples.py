"""Small valid records that several test files start from."""

BALISE = {
    "Q_UPDOWN": 1,
    "M_VERSION": 32,
    "Q_MEDIA": 0,
    "N_PIG": 0,
    "N_TOTAL": 1,
    "M_DUP": 0,
    "M_MCOUNT": 255,
    "NID_C": 426,
    "NID_BG": 354,
    "Q_LINK": 1,
}
LOOP = {"Q_UPDOWN": 1, "M_VERSION": 32, "Q_MEDIA": 1, "NID_C": 426, "NID_LOOP": 9}
GENERAL = {"NID_MESSAGE": 24, "T_TRAIN": 100, "M_ACK": 0, "NID_LRBG": 6979938}
ESTABLISHED = {"NID_MESSAGE": 159, "T_TRAIN": 100, "NID_ENGINE": 7}
TSR = {
    "NID_PACKET": 65,
    "Q_DIR": 1,
    "Q_SCALE": 1,
    "NID_TSR": 1,
    "D_TSR": 500,
    "L_TSR": 200,
    "Q_FRONT": 1,
    "V_TSR": 10,
}
JRU = {
    "YEAR": 24,
    "MONTH": 2,
    "DAY": 29,
    "HOUR": 13,
    "MINUTES": 5,
    "SECONDS": 59,
    "TTS": 19,
    "Q_SCALE": 1,
    "NID_LRBG": 6979938,
    "D_LRBG": 120,
    "Q_DIRLRBG": 1,
    "Q_DLRBG": 1,
    "L_DOUBTOVER": 7,
    "L_DOUBTUNDER": 8,
    "V_TRAIN": 40,
    "DRIVER_ID": int.from_bytes(b"?" * 16),
    "NID_ENGINE": 7,
    "M_VERSION": 32,
    "M_LEVEL": 1,
    "M_MODE": 13,
}


def telegram(*packets, **header):
    return {**BALISE, **header, "packets": list(packets)}


def general(*packets):
    return {**GENERAL, "packets": list(packets)}


def with_bits(data, offset, bits, value):
    """The data with one field overwritten."""
    text = f"{int.from_bytes(data):0{8 * len(data)}b}"
    return int(f"{text[:offset]}{value:0{bits}b}{text[offset + bits :]}", 2).to_bytes(len(data))
