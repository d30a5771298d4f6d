# yaml-language-server: $schema=../../docs/scenario.schema.json
id: srs.connection-symbol
title: The driver learns of a lost connection only after 45 s
source: own
requirements: [SUBSET-026 3.5.7.2, SUBSET-026 3.5.7.5]
combinations: {L2: FS}
start: {check: {dmi: {shown: ST03}}}
steps:
  - step: 1
    do: {link: {cut: RTM}}
    expect_no: {dmi: {hidden: ST03}, for: 40 s}
  - step: 2
    expect: {dmi: {shown: ST04}, by: step 1 + 47 s}
