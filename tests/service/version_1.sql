-- A database as schema version 1 wrote it. Every later release must open it: never edit this file.
PRAGMA user_version = 1;
CREATE TABLE scenarios (id TEXT PRIMARY KEY, text TEXT NOT NULL);
CREATE TABLE campaigns (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    created TEXT NOT NULL,
    state TEXT NOT NULL,
    detail TEXT NOT NULL DEFAULT '',
    cause TEXT,
    seed INTEGER NOT NULL,
    planned INTEGER NOT NULL,
    idempotency_key TEXT UNIQUE,
    request_digest TEXT NOT NULL,
    bench_digest TEXT,
    idle_starts INTEGER NOT NULL DEFAULT 0,
    header TEXT NOT NULL DEFAULT '{}'
);
CREATE INDEX campaigns_by_state ON campaigns (state, number);
CREATE TABLE snapshots (
    campaign TEXT PRIMARY KEY REFERENCES campaigns (id) ON DELETE CASCADE,
    run_ids TEXT NOT NULL,
    scenarios TEXT NOT NULL
);
CREATE TABLE runs (
    campaign TEXT NOT NULL REFERENCES campaigns (id) ON DELETE CASCADE,
    sequence INTEGER NOT NULL,
    position INTEGER NOT NULL,
    id TEXT NOT NULL,
    verdict TEXT NOT NULL,
    result TEXT NOT NULL,
    PRIMARY KEY (campaign, sequence),
    UNIQUE (campaign, id)
);
CREATE INDEX runs_by_verdict ON runs (campaign, verdict);
INSERT INTO scenarios VALUES ('own.1', 'id: own.1
title: Stand-by
combinations: {L0: [SB]}
steps: [{step: 1, wait: 1 s, expect_no: {dmi: {shown: MO11}}}]
');
INSERT INTO campaigns VALUES (1, '0000000000000001', 'nightly', '2026-12-20T06:00:00+00:00', 'finished', '', NULL, 5, 1, 'key', 'a', 'b', 0,
    '{"format": 1, "seed": 5, "wall_s": 0.1, "lab_version": "0.1.0", "planned": 1}');
INSERT INTO campaigns VALUES (2, '0000000000000002', '', '2026-12-20T06:00:01+00:00', 'queued', '', NULL, 0, 1, NULL, 'c', NULL, 0, '{}');
INSERT INTO snapshots SELECT id, '["own.1[L0-SB]"]', '["id: own.1\ntitle: Stand-by\ncombinations: {L0: [SB]}\nsteps: [{step: 1, wait: 1 s, expect_no: {dmi: {shown: MO11}}}]\n"]' FROM campaigns;
INSERT INTO runs VALUES ('0000000000000001', 1, 0, 'own.1[L0-SB]', 'pass',
    '{"id": "own.1[L0-SB]", "case": "own.1", "level": "L0", "mode": "SB", "under_test": "evc", "verdict": "pass", "simulated_s": 2.0, "trace": "own.1_L0-SB.jsonl", "steps": [{"number": 1, "status": "pass", "evidence": [], "window_ms": [1000, 2000], "waiver": null}]}');
