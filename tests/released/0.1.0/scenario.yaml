id: depot.stand-by
title: Stand-by shows its own symbol
combinations: {L0: [SB], L2: [SB]}
alternatives: {symbol: [MO11, MO13]}
steps:
  - {step: 1, wait: 1 s, expect_no: {dmi: {shown: $symbol}}}
