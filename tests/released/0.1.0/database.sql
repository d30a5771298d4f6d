BEGIN TRANSACTION;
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
INSERT INTO "campaigns" VALUES(1,'f922572498444504','nightly','2026-12-21T04:30:31+00:00','finished','',NULL,0,2,NULL,'a55fd8af7fa60d5143afb22418266aea5001c0fbe45f399fb87f4aa983f53ac8','4c9cc6a0abe925b2056353f5b19dba778a6ee4a5338f5445e4226d3a1697291d',0,'{"format":1,"seed":0,"wall_s":0.173,"started":"2026-12-21T04:30:32+00:00","lab_version":"0.1.0","device":"Depot unit","fault":null,"shard":null,"selected":[],"planned":2,"nodes":[{"kind":"evc","name":"etcs-lab reference EVC","version":"0.1.0","address":null,"under_test":true},{"kind":"balise","name":"etcs-lab balise and loop emulator","version":"0.1.0","address":null,"under_test":false},{"kind":"odometry","name":"etcs-lab train and odometer emulator","version":"0.1.0","address":null,"under_test":false},{"kind":"rbc","name":"etcs-lab RBC emulator","version":"0.1.0","address":null,"under_test":false}],"lateness":null,"left_out":[{"id":"depot.stand-by[L2-SB,symbol=MO11]","case":"depot.stand-by","level":"L2","mode":"SB","reason":"the device profile does not declare level L2"},{"id":"depot.stand-by[L2-SB,symbol=MO13]","case":"depot.stand-by","level":"L2","mode":"SB","reason":"the device profile does not declare level L2"}]}');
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
INSERT INTO "runs" VALUES('f922572498444504',1,0,'depot.stand-by[L0-SB,symbol=MO11]','pass','{"id":"depot.stand-by[L0-SB,symbol=MO11]","case":"depot.stand-by","title":"Stand-by shows its own symbol","source":"","requirements":[],"level":"L0","mode":"SB","alternatives":{"symbol":"MO11"},"under_test":"evc","verdict":"pass","failure":null,"simulated_s":11.0,"trace":"depot.stand-by_L0-SB_symbol-MO11.jsonl","steps":[{"expected":"no sign of MO11 (mode FS) shown on the DMI from t=8.5 s to t=9.5 s","observed":"there was none","evidence":[246],"window_ms":[8500,9500],"number":1,"status":"pass","waiver":null,"delays":[]}],"conditions":[{"expected":"level L0","observed":"level L0 in the JRU and L0 on the DMI","evidence":[232,222],"window_ms":null,"part":"start","status":"pass"},{"expected":"mode SB","observed":"mode SB in the JRU and SB on the DMI","evidence":[232,222],"window_ms":null,"part":"start","status":"pass"}]}');
INSERT INTO "runs" VALUES('f922572498444504',2,1,'depot.stand-by[L0-SB,symbol=MO13]','fail','{"id":"depot.stand-by[L0-SB,symbol=MO13]","case":"depot.stand-by","title":"Stand-by shows its own symbol","source":"","requirements":[],"level":"L0","mode":"SB","alternatives":{"symbol":"MO13"},"under_test":"evc","verdict":"fail","failure":{"part":"step","step":1,"message":"expected no sign of MO13 (mode SB) shown on the DMI from t=8.5 s to t=9.5 s; got LE01 MO13, window main at t=8.4 s (11.6 m)","t_ms":8500,"position_m":11.56,"speed_kmh":0.0,"level":"L0","mode":"SB"},"simulated_s":8.5,"trace":"depot.stand-by_L0-SB_symbol-MO13.jsonl","steps":[{"expected":"no sign of MO13 (mode SB) shown on the DMI from t=8.5 s to t=9.5 s","observed":"got LE01 MO13, window main at t=8.4 s (11.6 m)","evidence":[246],"window_ms":null,"number":1,"status":"fail","waiver":null,"delays":[]}],"conditions":[{"expected":"level L0","observed":"level L0 in the JRU and L0 on the DMI","evidence":[232,222],"window_ms":null,"part":"start","status":"pass"},{"expected":"mode SB","observed":"mode SB in the JRU and SB on the DMI","evidence":[232,222],"window_ms":null,"part":"start","status":"pass"}]}');
CREATE TABLE scenarios (id TEXT PRIMARY KEY, text TEXT NOT NULL);
INSERT INTO "scenarios" VALUES('depot.stand-by','id: depot.stand-by
title: Stand-by shows its own symbol
combinations: {L0: [SB], L2: [SB]}
alternatives: {symbol: [MO11, MO13]}
steps:
  - {step: 1, wait: 1 s, expect_no: {dmi: {shown: $symbol}}}
');
CREATE TABLE snapshots (
        campaign TEXT PRIMARY KEY REFERENCES campaigns (id) ON DELETE CASCADE,
        run_ids TEXT NOT NULL,
        scenarios TEXT NOT NULL
    );
INSERT INTO "snapshots" VALUES('f922572498444504','["depot.stand-by[L0-SB,symbol=MO11]", "depot.stand-by[L0-SB,symbol=MO13]", "depot.stand-by[L2-SB,symbol=MO11]", "depot.stand-by[L2-SB,symbol=MO13]"]','["id: depot.stand-by\ntitle: Stand-by shows its own symbol\ncombinations: {L0: [SB], L2: [SB]}\nalternatives: {symbol: [MO11, MO13]}\nsteps:\n  - {step: 1, wait: 1 s, expect_no: {dmi: {shown: $symbol}}}\n"]');
CREATE INDEX campaigns_by_state ON campaigns (state, number);
CREATE INDEX runs_by_verdict ON runs (campaign, verdict);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('campaigns',1);
COMMIT;
PRAGMA user_version = 1;
