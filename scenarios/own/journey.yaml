id: own.journey
title: A journey of 23 km through levels 1 and 2, from power-on to the end of mission
source: own
requirements: [SUBSET-026 5.4.3, SUBSET-026 5.10.3, SUBSET-026 5.15, SUBSET-026 5.16, SUBSET-026 5.18.3, SUBSET-026 5.5]
include: example
combinations: {L1: NP}
start: {train: {max_speed_kmh: 310}}
steps:
  - {step: 1, do: [{train: {cab: a}}, {power: {on: true}}], expect: {dmi: {shown: mode SB}}}
  - {step: 2, do: [{procedure: start_of_mission}, {procedure: start}], expect: {mode: SR}}
  - {step: 2, wait: 60 s, note: The mobile registers meanwhile.}
  - {step: 3, position: 50 m, expect: {mode: FS}}
  - {step: 4, position: 500 m, expect: {session: established, within: 20 s}}
  - {step: 5, do: {drive: {to: 3 km, front: estimated}}, expect: {level: L2}}
  - {step: 6, position: 8200 m, expect_still: {dmi: {shown: TC06}, for: 1 s}}
  - {step: 7, position: 9 km, expect_still: {speed: {speed_kmh: {min: 295}, permitted_kmh: 310, status: normal}, for: 2 s}}
  - {step: 8, position: 12800 m}
  - {step: 8, do: {drive: {to: handover, front: min_safe_rear}}, expect: {radio: {rbc: 7, message: 156}, within: 20 s}}
  - {step: 9, position: 15500 m}
  - {step: 9, do: {drive: {to: 16 km, front: max_safe}}, expect: {dmi: {shown: TC12}}}
  - {step: 10, position: 18800 m, expect_still: {speed: {permitted_kmh: 160}, for: 1 s}}
  - {step: 11, do: {drive: {to: 19 km, front: estimated}}, expect: {level: L1}}
  - {step: 11, expect: {session: none, within: 30 s}}
  - {step: 12, position: 21500 m, expect_still: [{dmi: {shown: LX01}, for: 1 s}, {speed: {permitted_kmh: 60}, for: 1 s}]}
  - {step: 13, position: 22600 m, do: {drive: stop}, expect_still: {mode: FS}}
  - {step: 14, do: {train: {cab: none}}, expect: {mode: SB}}
never: [{mode: TR}, {tiu: {service_brake: applied}, since: step 3, until: step 13}, {tiu: {emergency_brake: applied}, since: step 3, until: step 13}]
end: {level: L1}
