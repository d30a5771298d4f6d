name: Depot unit
nid_engine: 1234
antenna_offset: 3.5 m
levels: [L0, L1]
delays: {Ts1: 2 s}
