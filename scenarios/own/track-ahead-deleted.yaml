# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.track-ahead-deleted
title: The question whether the track ahead is free goes with the change to FS, and is not asked there
source: own
requirements: [SUBSET-026 4.10, SUBSET-026 4.8.4]
combinations: {L2: SR}
steps:
  - {step: 1, do: {radio: {message: 34}}, expect: {dmi: {enabled: track_ahead_free}}}
  - step: 2
    do: {radio: {message: 3, packets: [15, 21, 27]}}
    expect: [{mode: FS}, {dmi: {disabled: track_ahead_free}}]
  - {step: 3, do: {radio: {message: 34}}, expect_no: {dmi: {enabled: track_ahead_free}}}
  - step: 4
    do: {radio: {message: 3, packets: [15, 21, 27, {packet: 80, M_MAMODE: OS, D_MAMODE: 0}]}}
    expect: {mode: OS}
  - {step: 5, do: {acknowledge: ack OS}, expect_no: {dmi: {enabled: track_ahead_free}}}
control: {do: {radio: {message: 34}}, expect: {dmi: {enabled: track_ahead_free}}}
