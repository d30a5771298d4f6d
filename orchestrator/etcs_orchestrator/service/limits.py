"""The service's own limits. Those of one scenario are the scenario loader's."""

MAX_CAMPAIGN_BYTES = 8 << 20
MAX_RUNS = 20_000
MAX_SELECTORS = 2_000
MAX_QUEUED = 100
MAX_STORED_SCENARIOS = 5_000
MAX_PAGE = 500
MAX_INTEGER = 2**63 - 1  # SQLite's.

MAX_CONNECTIONS = 256
HEAD_S = 10.0  # For a TLS handshake and the head of a request.
BODY_SILENCE_S = 20.0
MIN_BODY_RATE = 1024  # Bytes a second, on average, once BODY_SILENCE_S has passed.
UNREAD_S = 60.0  # For a client to take any of its reply.
