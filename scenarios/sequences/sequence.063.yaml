# yaml-language-server: $schema=../../docs/scenario.schema.json
id: sequence.063
title: Twenty-five kilometres in level 1, past each supervision limit and through temporary restrictions
source: SUBSET-076-6-3 v2.3.1, adapted
requirements: [SUBSET-026 5.4.3, SUBSET-026 3.11.3, SUBSET-026 3.11.5, SUBSET-026 3.13.10.3, SUBSET-026 3.13.10.4]
note: Test sequence 063 is written for baseline 2. docs/sequences.md lists what is adapted here, and why.
include: sequence
combinations: {L1: NP}
line:
  groups:
    - at: 100 m
      M_VERSION: 16
      NID_BG: 1
      telegrams:
        - packets:
            - {packet: 12, Q_DIR: 1, Q_SCALE: 1, V_MAIN: 60, V_LOA: 0, T_LOA: 1023, L_ENDSECTION: 10000,
               Q_SECTIONTIMER: 0, Q_ENDTIMER: 0, Q_DANGERPOINT: 0, Q_OVERLAP: 0}
            - {packet: 27, Q_DIR: 1, Q_SCALE: 1, speeds: [{D_STATIC: 0, V_STATIC: 40, Q_FRONT: 1}]}
        - packets:
            - {packet: 5, Q_DIR: 1, Q_SCALE: 1, links: [{D_LINK: 2900, Q_NEWCOUNTRY: 0, NID_BG: 2, Q_LINKORIENTATION: 1,
               Q_LINKREACTION: 1, Q_LOCACC: 15}, {D_LINK: 3000, Q_NEWCOUNTRY: 0, NID_BG: 3, Q_LINKORIENTATION: 1,
               Q_LINKREACTION: 1, Q_LOCACC: 15}, {D_LINK: 1900, Q_NEWCOUNTRY: 0, NID_BG: 5, Q_LINKORIENTATION: 1,
               Q_LINKREACTION: 1, Q_LOCACC: 15}]}
            - {packet: 21, Q_DIR: 1, Q_SCALE: 1, gradients: [{D_GRADIENT: 0, Q_GDIR: 0, G_A: 0}]}
    - at: 3000 m
      M_VERSION: 16
      NID_BG: 2
      M_MCOUNT: 101
      telegrams:
        - packets:
            - {packet: 27, Q_DIR: 1, Q_SCALE: 1, speeds: [{D_STATIC: 1000, V_STATIC: 40, Q_FRONT: 1,
               categories: [{NC_DIFF: 0, V_DIFF: 30}]}, {D_STATIC: 2000, V_STATIC: 20, Q_FRONT: 1}]}
    - at: 6000 m
      M_VERSION: 16
      NID_BG: 3
      M_MCOUNT: 102
      telegrams:
        - packets:
            - {packet: 3, Q_DIR: 1, Q_SCALE: 1, D_VALIDNV: 0, countries: [{NID_C: 352}], V_NVSHUNT: 30, V_NVSTFF: 40,
               V_NVONSIGHT: 30, V_NVUNFIT: 100, V_NVREL: 40, D_NVROLL: 2, Q_NVSRBKTRG: 0, Q_NVEMRRLS: 1,
               V_NVALLOWOVTRP: 0, V_NVSUPOVTRP: 30, D_NVOVTRP: 200, T_NVOVTRP: 60, D_NVPOTRP: 200, M_NVCONTACT: 2,
               T_NVCONTACT: 255, M_NVDERUN: 1, D_NVSTFF: 32767, Q_NVDRIVER_ADHES: 0}
    - at: 7000 m
      M_VERSION: 16
      NID_BG: 4
      M_MCOUNT: 103
      Q_LINK: 0
      telegrams:
        - packets:
            - {packet: 3, Q_DIR: 1, Q_SCALE: 1, D_VALIDNV: 0, countries: [{NID_C: 352}], V_NVSHUNT: 30, V_NVSTFF: 40,
               V_NVONSIGHT: 30, V_NVUNFIT: 100, V_NVREL: 40, D_NVROLL: 2, Q_NVSRBKTRG: 0, Q_NVEMRRLS: 1,
               V_NVALLOWOVTRP: 0, V_NVSUPOVTRP: 30, D_NVOVTRP: 200, T_NVOVTRP: 60, D_NVPOTRP: 200, M_NVCONTACT: 2,
               T_NVCONTACT: 255, M_NVDERUN: 1, D_NVSTFF: 40, Q_NVDRIVER_ADHES: 0}
        - packets:
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 1, D_TSR: 500, L_TSR: 200, Q_FRONT: 1, V_TSR: 10}
    - at: 7900 m
      M_VERSION: 16
      NID_BG: 5
      telegrams:
        - packets:
            - {packet: 12, Q_DIR: 1, Q_SCALE: 1, V_MAIN: 60, V_LOA: 0, T_LOA: 1023, L_ENDSECTION: 21000,
               Q_SECTIONTIMER: 0, Q_ENDTIMER: 0, Q_DANGERPOINT: 0, Q_OVERLAP: 0}
            - {packet: 27, Q_DIR: 1, Q_SCALE: 1, speeds: [{D_STATIC: 0, V_STATIC: 40, Q_FRONT: 1}]}
        - packets:
            - {packet: 5, Q_DIR: 1, Q_SCALE: 1, links: [{D_LINK: 300, Q_NEWCOUNTRY: 0, NID_BG: 6, Q_LINKORIENTATION: 1,
               Q_LINKREACTION: 1, Q_LOCACC: 5}, {D_LINK: 300, Q_NEWCOUNTRY: 0, NID_BG: 7, Q_LINKORIENTATION: 1,
               Q_LINKREACTION: 1, Q_LOCACC: 5}]}
            - {packet: 21, Q_DIR: 1, Q_SCALE: 1, gradients: [{D_GRADIENT: 0, Q_GDIR: 0, G_A: 0}]}
    - at: 8200 m
      M_VERSION: 16
      NID_BG: 6
      telegrams:
        - packets:
            - {packet: 136, Q_DIR: 1, Q_NEWCOUNTRY: 0, NID_BG: 7}
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 255, D_TSR: 500, L_TSR: 2000, Q_FRONT: 1, V_TSR: 36}
    - at: 8500 m
      M_VERSION: 16
      NID_BG: 7
      telegrams:
        - packets:
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 255, D_TSR: 500, L_TSR: 2000, Q_FRONT: 1, V_TSR: 36}
            - {packet: 5, Q_DIR: 1, Q_SCALE: 1, links: [{D_LINK: 550, Q_NEWCOUNTRY: 0, NID_BG: 8, Q_LINKORIENTATION: 1,
               Q_LINKREACTION: 1, Q_LOCACC: 5}, {D_LINK: 1150, Q_NEWCOUNTRY: 0, NID_BG: 9, Q_LINKORIENTATION: 1,
               Q_LINKREACTION: 1, Q_LOCACC: 5}]}
    - at: 9050 m
      M_VERSION: 16
      NID_BG: 8
      telegrams:
        - packets:
            - {packet: 136, Q_DIR: 1, Q_NEWCOUNTRY: 0, NID_BG: 9}
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 255, D_TSR: 0, L_TSR: 300, Q_FRONT: 1, V_TSR: 30}
    - at: 10200 m
      M_VERSION: 16
      NID_BG: 9
      telegrams:
        - packets:
            - {packet: 5, Q_DIR: 1, Q_SCALE: 1, links: [{D_LINK: 600, Q_NEWCOUNTRY: 1, NID_C: 352, NID_BG: 11,
               Q_LINKORIENTATION: 1, Q_LINKREACTION: 1, Q_LOCACC: 5}]}
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 255, D_TSR: 0, L_TSR: 300, Q_FRONT: 1, V_TSR: 30}
    - at: 10800 m
      M_VERSION: 16
      NID_BG: 11
      telegrams:
        - packets:
            - {packet: 5, Q_DIR: 1, Q_SCALE: 1, links: [{D_LINK: 400, Q_NEWCOUNTRY: 0, NID_BG: 12, Q_LINKORIENTATION: 1,
               Q_LINKREACTION: 1, Q_LOCACC: 5}, {D_LINK: 300, Q_NEWCOUNTRY: 0, NID_BG: 13, Q_LINKORIENTATION: 1,
               Q_LINKREACTION: 1, Q_LOCACC: 5}]}
            - {packet: 66, Q_DIR: 1, NID_TSR: 255}
    - at: 11200 m
      M_VERSION: 16
      NID_BG: 12
      telegrams:
        - packets:
            - {packet: 136, Q_DIR: 1, Q_NEWCOUNTRY: 0, NID_BG: 13}
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 4, D_TSR: 500, L_TSR: 2000, Q_FRONT: 1, V_TSR: 20}
    - at: 11500 m
      M_VERSION: 16
      NID_BG: 13
      telegrams:
        - packets:
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 4, D_TSR: 500, L_TSR: 2000, Q_FRONT: 1, V_TSR: 20}
            - {packet: 5, Q_DIR: 1, Q_SCALE: 1, links: [{D_LINK: 600, Q_NEWCOUNTRY: 0, NID_BG: 14, Q_LINKORIENTATION: 1,
               Q_LINKREACTION: 1, Q_LOCACC: 5}, {D_LINK: 100, Q_NEWCOUNTRY: 0, NID_BG: 15, Q_LINKORIENTATION: 1,
               Q_LINKREACTION: 1, Q_LOCACC: 5}]}
    - at: 12100 m
      M_VERSION: 16
      NID_BG: 14
      telegrams:
        - packets:
            - {packet: 136, Q_DIR: 1, Q_NEWCOUNTRY: 0, NID_BG: 15}
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 4, D_TSR: 0, L_TSR: 800, Q_FRONT: 0, V_TSR: 30}
    - at: 12200 m
      M_VERSION: 16
      NID_BG: 15
      telegrams:
        - packets:
            - {packet: 5, Q_DIR: 1, Q_SCALE: 1, links: [{D_LINK: 600, Q_NEWCOUNTRY: 0, NID_BG: 17, Q_LINKORIENTATION: 1,
               Q_LINKREACTION: 1, Q_LOCACC: 5}]}
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 4, D_TSR: 0, L_TSR: 800, Q_FRONT: 0, V_TSR: 30}
    - at: 12800 m
      M_VERSION: 16
      NID_BG: 17
      telegrams:
        - packets:
            - {packet: 66, Q_DIR: 1, NID_TSR: 4}
            - {packet: 5, Q_DIR: 1, Q_SCALE: 1, links: [{D_LINK: 1200, Q_NEWCOUNTRY: 0, NID_BG: 18,
               Q_LINKORIENTATION: 1, Q_LINKREACTION: 1, Q_LOCACC: 5}]}
    - at: 14000 m
      M_VERSION: 16
      NID_BG: 18
      M_MCOUNT: 127
      telegrams:
        - packets:
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 5, D_TSR: 200, L_TSR: 1800, Q_FRONT: 0, V_TSR: 30}
            - {packet: 5, Q_DIR: 1, Q_SCALE: 1, links: [{D_LINK: 100, Q_NEWCOUNTRY: 0, NID_BG: 118,
               Q_LINKORIENTATION: 1, Q_LINKREACTION: 1, Q_LOCACC: 5}, {D_LINK: 2900, Q_NEWCOUNTRY: 0, NID_BG: 19,
               Q_LINKORIENTATION: 1, Q_LINKREACTION: 1, Q_LOCACC: 15}]}
    - at: 14100 m
      M_VERSION: 16
      NID_BG: 118
      M_MCOUNT: 127
      telegrams:
        - packets:
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 6, D_TSR: 900, L_TSR: 500, Q_FRONT: 1, V_TSR: 20}
    - at: 17000 m
      M_VERSION: 16
      NID_BG: 19
      M_MCOUNT: 127
      telegrams:
        - packets:
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 7, D_TSR: 300, L_TSR: 500, Q_FRONT: 0, V_TSR: 30}
    - at: 18500 m
      M_VERSION: 16
      NID_BG: 20
      M_MCOUNT: 131
      Q_LINK: 0
      telegrams:
        - packets:
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 9, D_TSR: 300, L_TSR: 500, Q_FRONT: 0, V_TSR: 100}
            - {packet: 27, Q_DIR: 1, Q_SCALE: 1, speeds: [{D_STATIC: 0, V_STATIC: 36, Q_FRONT: 0}]}
        - {}
    - at: 19000 m
      M_VERSION: 16
      NID_BG: 21
      M_MCOUNT: 131
      Q_LINK: 0
      telegrams:
        - packets:
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 10, D_TSR: 300, L_TSR: 500, Q_FRONT: 0, V_TSR: 100}
            - {packet: 27, Q_DIR: 1, Q_SCALE: 1, speeds: [{D_STATIC: 0, V_STATIC: 80, Q_FRONT: 0}]}
        - {}
    - at: 20000 m
      M_VERSION: 16
      NID_BG: 22
      M_MCOUNT: 132
      Q_LINK: 0
      telegrams:
        - packets:
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 11, D_TSR: 300, L_TSR: 2000, Q_FRONT: 0, V_TSR: 20}
            - {packet: 27, Q_DIR: 1, Q_SCALE: 1, speeds: [{D_STATIC: 0, V_STATIC: 64, Q_FRONT: 0}]}
            - {packet: 5, Q_DIR: 1, Q_SCALE: 1, links: [{D_LINK: 3200, Q_NEWCOUNTRY: 0, NID_BG: 23,
               Q_LINKORIENTATION: 1, Q_LINKREACTION: 1, Q_LOCACC: 10}, {D_LINK: 100, Q_NEWCOUNTRY: 0, NID_BG: 24,
               Q_LINKORIENTATION: 1, Q_LINKREACTION: 1, Q_LOCACC: 10}, {D_LINK: 1200, Q_NEWCOUNTRY: 0, NID_BG: 25,
               Q_LINKORIENTATION: 1, Q_LINKREACTION: 1, Q_LOCACC: 10}]}
        - {}
    - at: 23200 m
      M_VERSION: 16
      NID_BG: 23
      M_MCOUNT: 127
      telegrams:
        - packets:
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 10, D_TSR: 200, L_TSR: 2300, Q_FRONT: 0, V_TSR: 30}
    - at: 23300 m
      M_VERSION: 16
      NID_BG: 24
      M_MCOUNT: 127
      telegrams:
        - packets:
            - {packet: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 11, D_TSR: 1000, L_TSR: 1500, Q_FRONT: 0, V_TSR: 20}
    - at: 24500 m
      M_VERSION: 16
      NID_BG: 25
      telegrams:
        - packets:
            - {packet: 66, Q_DIR: 1, NID_TSR: 10}
            - {packet: 66, Q_DIR: 1, NID_TSR: 11}
        - {}
steps:
  # Power-on and start of mission
  - {step: 1, do: {power: {on: true}}, expect: {mode: SB}}
  - {step: 2, use: records-mode, to: SB}
  - {step: 5, do: {train: {cab: a}}, expect: {jru: {message: 38, M_CAB_A_STATUS: 1}}}
  - {step: 6, use: shows, symbol: mode SB}
  - {step: 7, use: self-test-text}
  - {step: 8, use: self-test-text}
  - {step: 9, expect_still: {dmi: {shown: mode SB}, since: step 5 + 3.5 s, for: 1 s}}
  - {step: 10, do: {procedure: way_to_driver_id}, expect: {dmi: {window: driver_id}, within: 3 min, mark: Asked}}
  - {step: 11, expect_still: {dmi: {window: driver_id}, since: Asked, for: 2 s}}
  - {step: 12, do: {enter: {driver_id: "1234"}}}
  - {step: 13, use: one-action}
  - {step: 14, expect: {dmi: {window: level}}}
  - {step: 15, use: unrecorded}
  - {step: 16, use: review}
  - {step: 17, use: review}
  - {step: 18, use: review}
  - {step: 21, use: one-action}
  - {step: 22, use: one-action}
  - {step: 23, do: {enter: {level: {level: l1}}}}
  - {step: 24, use: records-action, code: 35}
  - {step: 25, expect: {level: L1}}
  - {step: 26, use: records-level, to: L1}
  - {step: 27, use: other-level}
  - {step: 28, use: other-level}
  - {step: 29, use: other-level}
  - {step: 32, expect_still: {dmi: {enabled: driver_id}, since: step 23 + 2 s, for: 1 s}}
  - {step: 33, use: unrecorded}
  - {step: 34, expect_still: {dmi: {enabled: level}, since: step 23 + 2 s, for: 1 s}}
  - {step: 35, use: unrecorded}
  - {step: 36, expect_still: {dmi: {enabled: [shunting, train_data, level]}, since: step 23 + 2 s, for: 1 s}}
  - {step: 37, do: {drive: stop}, expect_no: {dmi: {enabled: override}}, note: The action lets the driver open the menu.}
  - {step: 38, do: {press: train_data}}
  - {step: 39, expect: {dmi: {window: train_data}}}
  - {step: 40, use: records-action, code: 20}
  - {step: 43, expect_still: {dmi: {window: train_data}, since: step 38 + 2.5 s, for: 1 s}}
  - {step: 44, do: {enter: {train_data: {length_m: 197, max_speed_kmh: 200, brake_percentage: 150, nc_cdtrain: 9}}}}
  - {step: 45, use: records-action, code: 21}
  - {step: 46, expect: {jru: {message: 2, L_TRAIN: 197}}}
  - {step: 47, do: [{enter: {running_number: 63}}, {procedure: way_to_start}], expect: {dmi: {enabled: [start, train_data]}}}
  - {step: 49, expect_still: {dmi: {enabled: start, shown: [level L1, mode SB]}, since: step 47 + 2.5 s, for: 1 s}}
  - {step: 50, do: {press: start}}
  - {step: 51, use: shows, symbol: ack SR}
  - {step: 53, do: {acknowledge: ack SR}, expect: {mode: SR}}
  - {step: 54, use: records-action, code: 3}
  - {step: 55, expect: {jru: {message: 11, M_DRIVERACTIONS: 19}, since: step 50}}
  - {step: 56, use: shows, symbol: mode SR}
  - {step: 57, use: records-mode, to: SR}
  - {step: 59, use: stored}
  - {step: 61, use: keeps, symbol: mode SR, after: 53}
  # Full supervision from 100 m, under a ceiling of 200 km/h
  - {step: 62, do: [{drive: {speed: 36 km/h}}, {position: 100 m}], use: no-error}
  - {step: 63, use: records-group}
  - {step: 65, use: no-error}
  - {step: 66, use: no-error}
  - {step: 67, use: no-error}
  - {step: 68, use: records-group}
  - {step: 69, use: records-group}
  - {step: 70, use: records-group}
  - {step: 71, expect: {mode: FS}}
  - {step: 72, use: records-mode, to: FS}
  - {step: 74, use: stored}
  - {step: 75, do: {drive: {speed: 196 km/h, acceleration: 1.2 m/s2, reach: true}}, use: keeps, symbol: mode FS, after: 75}
  - {step: 76, expect_still: {speed: {permitted_kmh: 200}}}
  - {step: 77, expect_still: {speed: {speed_kmh: {min: 191, max: 201}}, since: step 75 + 2.5 s, for: 0.5 s}}
  - {step: 78, expect: {jru: {message: 1, V_TRAIN: {min: 191, max: 201}}, within: 6.5 s}}
  - {step: 79, do: {drive: {speed: 215 km/h, acceleration: 0.4 m/s2}}, expect_no: {speed: {status: warning}}}
  - {step: 80, use: status, to: warning, within: 11 s}
  - {step: 81, expect: {jru: {message: 20, M_SDMSUPSTAT: 3, V_TRAIN: {min: 205, max: 206}}, within: 11 s}}
  - {step: 84, do: {drive: {speed: 196 km/h, acceleration: 2 m/s2}}}
  - {step: 85, use: status, to: normal, within: 4 s}
  - {step: 86, use: records-status, code: 0, within: 4 s}
  - {step: 87, do: {drive: {speed: 220 km/h, acceleration: 0.8 m/s2}}}
  - {step: 88, use: status, to: warning, within: 7 s}
  - {step: 89, expect: {jru: {message: 20, M_SDMSUPSTAT: 3, V_TRAIN: {min: 205, max: 206}}, within: 7 s}}
  - {step: 92, use: status, to: intervention, within: 8 s}
  - {step: 93, expect: {tiu: {service_brake: applied}, within: 8 s}, expect_no: {tiu: {emergency_brake: applied}}}
  - {step: 94, expect: {dmi: {shown: brake}, within: 8 s}}
  - {step: 95, expect: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 1}, within: 8 s}}
  - {step: 99, expect: {tiu: {service_brake: released}, within: 15 s}}
  - {step: 100, expect: {dmi: {hidden: brake}, within: 15 s}}
  - {step: 101, expect: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 0}, within: 15 s}}
  # 150 km/h for the train's category from 4,000 m, and a target of 100 km/h at 6,000 m
  - {step: 102, do: [{drive: {speed: 146 km/h, acceleration: 2.5 m/s2, reach: true}}, {position: 3000 m}], use: no-error}
  - {step: 103, use: records-group}
  - {step: 104, expect_still: {speed: {permitted_kmh: {min: 150, max: 200}}}}
  - {step: 105, position: 3300 m, expect_still: {speed: {speed_kmh: {min: 142, max: 150}}}}
  - {step: 106, expect: {jru: {message: 1, V_TRAIN: {min: 142, max: 150}}, within: 6.5 s}}
  - {step: 109, use: permits, place: 4010 m, kmh: 150}
  - {step: 110, do: {drive: {speed: 170 km/h, acceleration: 0.8 m/s2, towed: true}}}
  - {step: 111, expect: {tiu: {service_brake: applied}, within: 7 s}}
  - {step: 112, expect: {dmi: {shown: brake}, within: 7 s}}
  - {step: 113, expect: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 1}, within: 7 s}}
  - {step: 115, expect: {tiu: {service_brake: released}, within: 12 s}}
  - {step: 116, expect: {dmi: {hidden: brake}, within: 12 s}}
  - {step: 117, expect: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 0}, within: 12 s}}
  - {step: 118, do: {drive: {speed: 140 km/h}}, expect: {speed: {monitoring: target}, since: step 110, within: 15 s}}
  - {step: 119, expect: {speed: {status: indication}, since: step 110, within: 20 s}}
  - {step: 120, position: 4650 m, expect_still: {speed: {target_distance_m: {min: 700, max: 1350}}, for: 0.5 s}}
  - {step: 121, expect_still: {speed: {target_kmh: 100}, for: 0.5 s}}
  - {step: 123, expect: {speed: {status: overspeed}, within: 12 s}}
  - {step: 124, use: status, to: warning, within: 12 s}
  - {step: 125, use: records-status, code: 3, within: 12 s}
  - {step: 128, do: {drive: {speed: 125 km/h, acceleration: 2.5 m/s2}}}
  - {step: 129, use: status, to: indication, within: 4 s}
  - {step: 130, use: records-status, code: 1, within: 4 s}
  - {step: 132, expect: {speed: {status: overspeed}, since: step 128 + 3.5 s, within: 15 s}}
  - {step: 133, expect: {speed: {status: warning}, since: step 128 + 3.5 s, within: 15 s}}
  - {step: 134, expect: {jru: {message: 20, M_SDMSUPSTAT: 3}, since: step 128 + 3.5 s, within: 15 s}}
  - {step: 137, use: status, to: intervention, within: 20 s}
  - {step: 138, expect: {dmi: {shown: brake}, within: 20 s}}
  - {step: 139, expect: {tiu: {service_brake: applied}, within: 20 s}}
  - {step: 140, expect: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 1}, within: 20 s}}
  - {step: 141, use: records-status, code: 4, within: 20 s}
  - {step: 145, expect: {tiu: {service_brake: released}, within: 25 s}}
  - {step: 146, expect: {dmi: {hidden: brake}, within: 25 s}}
  - {step: 147, expect: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 0}, within: 25 s}}
  - {step: 148, expect: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 0}, within: 25 s}}
  # National values that let the emergency brake go at the permitted speed
  - {step: 149, do: [{drive: {speed: 96 km/h, acceleration: 2.5 m/s2}}, {position: 6000 m}], use: no-error}
  - {step: 150, use: records-group}
  - {step: 151, do: {drive: {speed: 110 km/h, acceleration: 0.2 m/s2}}}
  - {step: 152, use: status, to: warning, within: 16 s}
  - {step: 153, use: records-status, code: 3, within: 16 s}
  - {step: 156, do: {drive: {speed: 113 km/h, acceleration: 10 m/s2}}}
  - {step: 157, expect: {tiu: {emergency_brake: applied}, within: 2.5 s}}
  - {step: 158, expect: {dmi: {shown: brake}, within: 2.5 s}}
  - {step: 159, expect: {jru: {message: 3, M_BRAKE_COMMAND_STATE: 1}, within: 2.5 s}}
  - {step: 163, expect: {tiu: {emergency_brake: released}, within: 9 s}}
  - {step: 164, expect: {dmi: {hidden: brake}, within: 9 s}}
  - {step: 165, expect: {jru: {message: 3, M_BRAKE_COMMAND_STATE: 0}, within: 9 s}}
  # A restriction to 50 km/h at 7,500 m, approached without the service brake
  - {step: 166, do: [{drive: {speed: 68 km/h}}, {position: 7000 m}]}
  - {step: 167, use: no-error}
  - {step: 168, use: records-group}
  - {step: 169, use: records-group}
  - {step: 170, use: other-branch}
  - {step: 171, use: other-branch}
  - {step: 172, expect: {speed: {monitoring: target}, within: 12 s}}
  - {step: 173, use: status, to: indication, within: 12 s}
  - {step: 174, expect: {speed: {target_distance_m: {min: 250, max: 350}}, within: 14 s}}
  - {step: 175, expect: {speed: {target_kmh: 50}, within: 12 s}}
  - {step: 177, use: status, to: overspeed, within: 20 s}
  - {step: 178, use: status, to: warning, within: 20 s}
  - {step: 179, use: records-status, code: 3, within: 20 s}
  - {step: 183, use: status, to: intervention, within: 22 s}
  - {step: 184, expect: {tiu: {emergency_brake: applied}, within: 22 s}, expect_no: {tiu: {service_brake: applied}}}
  - {step: 185, expect: {dmi: {shown: brake}, within: 22 s}}
  - {step: 186, expect: {jru: {message: 3, M_BRAKE_COMMAND_STATE: 1}, within: 22 s}}
  - {step: 190, use: other-level}
  - {step: 191, use: other-level}
  - {step: 192, use: other-branch}
  - {step: 193, use: other-branch}
  - {step: 194, use: other-branch}
  - {step: 199, expect: {tiu: {emergency_brake: released}, within: 30 s}}
  - {step: 200, expect: {dmi: {hidden: brake}, within: 30 s}}
  - {step: 201, expect: {jru: {message: 3, M_BRAKE_COMMAND_STATE: 0}, within: 30 s}}
  # Restrictions that cannot be revoked: 180 km/h from 9,000 m to 11,000 m, and 150 km/h inside it
  - {step: 202, do: [{drive: {speed: 48 km/h, acceleration: 2.5 m/s2}}, {position: 7900 m}], use: no-error}
  - {step: 203, use: records-group}
  - {step: 205, expect: {speed: {permitted_kmh: 200}, within: 3.5 s}, note: The old limit holds until the min safe front end has passed the group.}
  - {step: 206, use: no-error}
  - {step: 207, use: no-error}
  - {step: 208, use: records-group}
  - {step: 209, use: records-group}
  - {step: 210, use: records-group}
  - {step: 211, do: [{drive: {speed: 95 km/h, acceleration: 1.5 m/s2}}, {position: 8200 m}], use: no-error}
  - {step: 212, use: records-group}
  - {step: 213, use: permits, place: 8450 m, kmh: {min: 180, max: 200}}
  - {step: 214, use: other-branch}
  - {step: 215, position: 8500 m, use: no-error}
  - {step: 216, use: records-group}
  - {step: 217, use: permits, place: 9005 m, kmh: 180}
  - {step: 220, position: 9050 m, use: no-error}
  - {step: 221, use: records-group}
  - {step: 222, use: other-branch}
  - {step: 223, use: other-branch}
  - {step: 224, use: other-branch}
  - {step: 225, position: 10200 m, use: no-error}
  - {step: 226, use: records-group}
  - {step: 227, use: permits, place: 10300 m, kmh: 150}
  - {step: 228, use: rises, place: 10495 m, kmh: 180, within: 3.5 s}
  - {step: 233, position: 10800 m, use: no-error}
  - {step: 234, use: records-group}
  - {step: 235, expect_still: {speed: {permitted_kmh: 180}}}
  # A restriction to 100 km/h from 12,000 m, which is replaced and then revoked
  - {step: 238, position: 11200 m, use: no-error}
  - {step: 239, use: records-group}
  - {step: 240, use: other-branch}
  - {step: 241, use: other-branch}
  - {step: 242, position: 11500 m, use: no-error}
  - {step: 243, use: records-group}
  - {step: 244, use: permits, place: 12020 m, kmh: 100}
  - {step: 247, position: 12100 m, use: no-error}
  - {step: 248, use: records-group}
  - {step: 249, expect: {speed: {permitted_kmh: {min: 150}}}}
  - {step: 250, expect: {jru: {message: 20, V_PERM: {min: 150}}}}
  - {step: 251, position: 12200 m, use: no-error}
  - {step: 252, use: records-group}
  - {step: 253, use: permits, place: 12300 m, kmh: 150}
  - {step: 255, use: permits, place: 12700 m, kmh: 150}
  - {step: 256, position: 12800 m}
  - {step: 257, use: no-error}
  - {step: 258, use: records-group}
  - {step: 259, expect: {speed: {permitted_kmh: 200}}}
  - {step: 260, expect_still: {speed: {permitted_kmh: 200}, since: step 256 + 2 s, for: 5 s}}
  # Overlapping restrictions, and the length of the train
  - {step: 261, position: 14000 m, use: no-error}
  - {step: 262, use: records-group}
  - {step: 263, use: other-branch}
  - {step: 264, position: 14100 m, use: no-error}
  - {step: 265, use: records-group}
  - {step: 266, use: other-branch}
  - {step: 268, use: permits, place: 14160 m, kmh: {above: 100, max: 200}}
  - {step: 269, use: permits, place: 14220 m, kmh: {above: 100, max: 150}}
  - {step: 270, use: permits, place: 15020 m, kmh: 100}
  - {step: 271, use: rises, place: 15495 m, kmh: 150, within: 6 s}
  - {step: 272, use: rises, place: 16192 m, kmh: 200, within: 8 s}
  - {step: 273, position: 17000 m, use: no-error}
  - {step: 274, use: records-group}
  - {step: 275, use: other-branch}
  - {step: 277, use: permits, place: 17100 m, kmh: {min: 150, max: 200}}
  - {step: 278, use: permits, place: 17320 m, kmh: 150}
  - {step: 279, use: permits, place: 17900 m, kmh: 150}
  - {step: 280, use: rises, place: 17992 m, kmh: 200, within: 5.5 s}
  # Restrictions above the static speed and above the speed of the train, then one below both
  - {step: 281, position: 18500 m, use: no-error}
  - {step: 282, expect: {speed: {permitted_kmh: 180}}}
  - {step: 283, use: records-group}
  - {step: 284, use: records-group}
  - {step: 285, use: other-branch}
  - {step: 286, use: permits, place: 18850 m, kmh: 180}
  - {step: 287, position: 19000 m, use: no-error}
  - {step: 288, use: no-error}
  - {step: 289, use: records-group}
  - {step: 290, use: records-group}
  - {step: 291, use: other-branch}
  - {step: 292, use: permits, place: 19100 m, kmh: 180}
  - {step: 293, use: rises, place: 19190 m, kmh: 200, within: 9 s}
  - {step: 294, use: permits, place: 19600 m, kmh: 200}
  - {step: 295, position: 20000 m, use: no-error}
  - {step: 296, use: no-error}
  - {step: 297, use: records-group}
  - {step: 298, use: records-group}
  - {step: 299, use: other-branch}
  - {step: 301, use: permits, place: 20100 m, kmh: {min: 100, max: 200}}
  - {step: 302, use: permits, place: 20320 m, kmh: 100}
  - {step: 303, use: permits, place: 21000 m, kmh: 100}
  - {step: 304, use: permits, place: 21500 m, kmh: 100}
  - {step: 305, use: permits, place: 22400 m, kmh: 100}
  - {step: 306, use: rises, place: 22490 m, kmh: 200, within: 17 s}
  # Two restrictions that one telegram revokes
  - {step: 307, position: 23200 m, use: no-error}
  - {step: 308, use: records-group}
  - {step: 309, use: other-branch}
  - {step: 310, position: 23300 m, use: no-error}
  - {step: 311, use: records-group}
  - {step: 312, use: other-branch}
  - {step: 314, use: permits, place: 23360 m, kmh: {above: 100, max: 200}}
  - {step: 315, use: permits, place: 23420 m, kmh: {above: 100, max: 150}}
  - {step: 316, use: permits, place: 24320 m, kmh: 100}
  - {step: 317, use: other-branch}
  - {step: 318, use: other-branch}
  - {step: 319, use: other-level}
  - {step: 320, position: 24500 m, use: no-error}
  - {step: 321, use: records-group}
  - {step: 322, expect: {speed: {permitted_kmh: 200}}}
  - {step: 323, expect: {jru: {message: 20, V_PERM: 200}}}
  - {step: 326, do: [{drive: stop}]}
  - {step: 326, do: {power: {on: false}}, expect: [{dmi: {hidden: mode FS}}, {tiu: {emergency_brake: applied}}]}
  - {step: 329, use: stored}
never: {brake: applied, since: step 211, until: step 326}
always: [{level: L1, since: step 38, until: step 326}, {mode: FS, since: step 75, until: step 326}]
