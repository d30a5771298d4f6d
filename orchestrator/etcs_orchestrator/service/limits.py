"""The service's own limits. Those of one scenario are the scenario loader's."""

MAX_CAMPAIGN_BYTES = 8 << 20
MAX_RUNS = 20_000
MAX_SELECTORS = 2_000
MAX_QUEUED = 100
MAX_STORED_SCENARIOS = 5_000
MAX_PAGE = 500
MAX_INTEGER = 2**63 - 1  # SQLite's.
