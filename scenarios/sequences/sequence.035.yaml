# yaml-language-server: $schema=../../docs/scenario.schema.json
id: sequence.035
title: Ten kilometres through levels 0 and 1, with on sight, shunting and three trips
source: SUBSET-076-6-3 v2.3.1, adapted
requirements: [SUBSET-026 5.4.3, SUBSET-026 5.7, SUBSET-026 5.9, SUBSET-026 5.10, SUBSET-026 5.11, SUBSET-026 3.17.3]
note: Test sequence 035 is written for baseline 2. docs/sequences.md lists what is adapted here, and why.
include: sequence
combinations: {L1: NP}
line:
  groups:
    - at: 500 m
      M_VERSION: 16
      NID_BG: 10
      telegrams:
        - M_DUP: 1
          packets: &group10
            - {packet: 12, Q_DIR: 1, Q_SCALE: 1, V_MAIN: 10, V_LOA: 0, T_LOA: 1000, L_ENDSECTION: 1500,
               Q_SECTIONTIMER: 0, Q_ENDTIMER: 0, Q_DANGERPOINT: 0, Q_OVERLAP: 0}
            - {packet: 21, Q_DIR: 1, Q_SCALE: 1, gradients: [{D_GRADIENT: 0, Q_GDIR: 0, G_A: 0}]}
            - {packet: 27, Q_DIR: 1, Q_SCALE: 1, speeds: [{D_STATIC: 0, V_STATIC: 10, Q_FRONT: 1}]}
            - {packet: 80, Q_DIR: 1, Q_SCALE: 1, profiles: [{D_MAMODE: 0, M_MAMODE: 0, V_MAMODE: 6, L_MAMODE: 1800,
               L_ACKMAMODE: 100}]}
            - {packet: 5, Q_DIR: 1, Q_SCALE: 1, links: [{D_LINK: 1000, Q_NEWCOUNTRY: 0, NID_BG: 20,
               Q_LINKORIENTATION: 1, Q_LINKREACTION: 2, Q_LOCACC: 5}]}
        - {M_DUP: 2, packets: *group10}
    - at: 1500 m
      M_VERSION: 16
      NID_BG: 20
      telegrams:
        - packets:
            - {packet: 41, Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 500, levels: [{M_LEVELTR: 0, L_ACKLEVELTR: 300}]}
            - {packet: 12, Q_DIR: 1, Q_SCALE: 1, V_MAIN: 10, V_LOA: 10, T_LOA: 1000, L_ENDSECTION: 700,
               Q_SECTIONTIMER: 0, Q_ENDTIMER: 0, Q_DANGERPOINT: 0, Q_OVERLAP: 0}
            - {packet: 21, Q_DIR: 1, Q_SCALE: 1, gradients: [{D_GRADIENT: 0, Q_GDIR: 0, G_A: 0}]}
            - {packet: 27, Q_DIR: 1, Q_SCALE: 1, speeds: [{D_STATIC: 0, V_STATIC: 10, Q_FRONT: 1}]}
            - {packet: 80, Q_DIR: 1, Q_SCALE: 1, profiles: [{D_MAMODE: 0, M_MAMODE: 0, V_MAMODE: 6, L_MAMODE: 700,
               L_ACKMAMODE: 0}]}
        - {}
    - at: 3000 m
      M_VERSION: 16
      NID_BG: 30
      telegrams:
        - M_DUP: 1
          packets: &group30
            - {packet: 12, Q_DIR: 1, Q_SCALE: 1, V_MAIN: 20, V_LOA: 0, T_LOA: 1000, L_ENDSECTION: 1000,
               Q_SECTIONTIMER: 0, Q_ENDTIMER: 0, Q_DANGERPOINT: 0, Q_OVERLAP: 0}
            - {packet: 21, Q_DIR: 1, Q_SCALE: 1, gradients: [{D_GRADIENT: 0, Q_GDIR: 0, G_A: 0}]}
            - {packet: 27, Q_DIR: 1, Q_SCALE: 1, speeds: [{D_STATIC: 0, V_STATIC: 20, Q_FRONT: 1}]}
        - {M_DUP: 2, packets: *group30}
    - at: 4400 m
      M_VERSION: 16
      NID_BG: 40
      telegrams:
        - M_DUP: 1
          packets: &group40
            - {packet: 41, Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 0, levels: [{M_LEVELTR: 2, L_ACKLEVELTR: 0}]}
            - {packet: 12, Q_DIR: 1, Q_SCALE: 1, V_MAIN: 10, V_LOA: 5, T_LOA: 1000, L_ENDSECTION: 2000,
               Q_SECTIONTIMER: 0, Q_ENDTIMER: 0, Q_DANGERPOINT: 0, Q_OVERLAP: 0}
            - {packet: 21, Q_DIR: 1, Q_SCALE: 1, gradients: [{D_GRADIENT: 0, Q_GDIR: 0, G_A: 0}]}
            - {packet: 27, Q_DIR: 1, Q_SCALE: 1, speeds: [{D_STATIC: 0, V_STATIC: 10, Q_FRONT: 1}]}
            - {packet: 80, Q_DIR: 1, Q_SCALE: 1, profiles: [{D_MAMODE: 0, M_MAMODE: 1, V_MAMODE: 8, L_MAMODE: 2000,
               L_ACKMAMODE: 0}]}
        - {M_DUP: 2, packets: *group40}
    - at: 5870 m
      M_VERSION: 48
      NID_BG: 50
      Q_LINK: 0
      telegrams:
        - {M_DUP: 1}
        - {M_DUP: 2}
    - at: 6000 m
      M_VERSION: 16
      NID_BG: 60
      Q_LINK: 0
      telegrams:
        - packets:
            - {packet: 41, Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 32767, levels: [{M_LEVELTR: 0, L_ACKLEVELTR: 0}]}
        - {}
    - at: 7500 m
      M_VERSION: 16
      NID_BG: 70
      telegrams:
        - M_DUP: 1
          packets: &group70
            - {packet: 41, Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 300, levels: [{M_LEVELTR: 2, L_ACKLEVELTR: 0}]}
            - {packet: 12, Q_DIR: 1, Q_SCALE: 1, V_MAIN: 10, V_LOA: 5, T_LOA: 1000, L_ENDSECTION: 2000,
               Q_SECTIONTIMER: 0, Q_ENDTIMER: 0, Q_DANGERPOINT: 0, Q_OVERLAP: 0}
            - {packet: 21, Q_DIR: 1, Q_SCALE: 1, gradients: [{D_GRADIENT: 0, Q_GDIR: 0, G_A: 0}]}
            - {packet: 27, Q_DIR: 1, Q_SCALE: 1, speeds: [{D_STATIC: 0, V_STATIC: 20, Q_FRONT: 1}]}
            - {packet: 5, Q_DIR: 1, Q_SCALE: 1, links: [{D_LINK: 400, Q_NEWCOUNTRY: 0, NID_BG: 71, Q_LINKORIENTATION: 1,
               Q_LINKREACTION: 1, Q_LOCACC: 5}, {D_LINK: 100, Q_NEWCOUNTRY: 0, NID_BG: 72, Q_LINKORIENTATION: 1,
               Q_LINKREACTION: 2, Q_LOCACC: 5}]}
        - {M_DUP: 2, packets: *group70}
    - at: 7900 m
      M_VERSION: 16
      NID_BG: 71
      telegrams:
        - packets:
            - {packet: 136, Q_DIR: 1, Q_NEWCOUNTRY: 0, NID_BG: 72}
            - {packet: 12, Q_DIR: 1, Q_SCALE: 1, V_MAIN: 10, V_LOA: 5, T_LOA: 1023, L_ENDSECTION: 2000,
               Q_SECTIONTIMER: 0, Q_ENDTIMER: 0, Q_DANGERPOINT: 0, Q_OVERLAP: 0}
            - {packet: 21, Q_DIR: 1, Q_SCALE: 1, gradients: [{D_GRADIENT: 0, Q_GDIR: 0, G_A: 0}]}
            - {packet: 27, Q_DIR: 1, Q_SCALE: 1, speeds: [{D_STATIC: 0, V_STATIC: 10, Q_FRONT: 1}]}
            - {packet: 80, Q_DIR: 1, Q_SCALE: 1, profiles: [{D_MAMODE: 100, M_MAMODE: 1, V_MAMODE: 8, L_MAMODE: 2000,
               L_ACKMAMODE: 0}]}
        - packets:
            - {packet: 136, Q_DIR: 1, Q_NEWCOUNTRY: 0, NID_BG: 72}
            - {packet: 49, Q_DIR: 1, groups: [{Q_NEWCOUNTRY: 0, NID_BG: 75}]}
    - at: 8000 m
      M_VERSION: 16
      NID_BG: 72
      telegrams:
        - M_DUP: 1
          packets: &group72
            - {packet: 12, Q_DIR: 1, Q_SCALE: 1, V_MAIN: 10, V_LOA: 5, T_LOA: 1000, L_ENDSECTION: 2000,
               Q_SECTIONTIMER: 0, Q_ENDTIMER: 0, Q_DANGERPOINT: 0, Q_OVERLAP: 0}
            - {packet: 21, Q_DIR: 1, Q_SCALE: 1, gradients: [{D_GRADIENT: 0, Q_GDIR: 0, G_A: 0}]}
            - {packet: 27, Q_DIR: 1, Q_SCALE: 1, speeds: [{D_STATIC: 0, V_STATIC: 10, Q_FRONT: 1}]}
            - {packet: 80, Q_DIR: 1, Q_SCALE: 1, profiles: [{D_MAMODE: 0, M_MAMODE: 1, V_MAMODE: 8, L_MAMODE: 2000,
               L_ACKMAMODE: 0}]}
            - {packet: 49, Q_DIR: 1, groups: [{Q_NEWCOUNTRY: 0, NID_BG: 75}]}
        - {M_DUP: 2, packets: *group72}
    - at: 9430 m
      M_VERSION: 16
      NID_BG: 80
      Q_LINK: 0
      telegrams:
        - {M_DUP: 1}
        - {M_DUP: 2}
    - at: 9980 m
      M_VERSION: 16
      NID_BG: 120
      Q_LINK: 0
      telegrams:
        - M_DUP: 1
          packets: &group120
            - {packet: 132, Q_DIR: 1, Q_ASPECT: 0}
        - {M_DUP: 2, packets: *group120}
    - at: 10010 m
      M_VERSION: 16
      NID_BG: 130
      Q_LINK: 0
      telegrams:
        - M_DUP: 1
          packets: &group130
            - {packet: 41, Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 0, levels: [{M_LEVELTR: 0, L_ACKLEVELTR: 0}]}
        - {M_DUP: 2, packets: *group130}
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
  - {step: 21, use: other-level}
  - {step: 22, use: other-level}
  - {step: 23, use: other-level}
  - {step: 24, use: other-level}
  - {step: 26, do: {enter: {level: {level: l1}}}, expect: {level: L1}}
  - {step: 27, use: keeps, symbol: level L1, after: 26}
  - {step: 28, use: records-action, code: 35}
  - {step: 29, use: other-level}
  - {step: 30, use: other-level}
  - {step: 31, use: other-level}
  - {step: 34, expect_still: {dmi: {enabled: driver_id}, since: step 26 + 2 s, for: 1 s}}
  - {step: 35, use: unrecorded}
  - {step: 36, expect_still: {dmi: {enabled: level}, since: step 26 + 2 s, for: 1 s}}
  - {step: 37, use: unrecorded}
  - {step: 38, expect_still: {dmi: {enabled: [shunting, train_data, level]}, since: step 26 + 2 s, for: 1 s}}
  - {step: 39, do: {drive: stop}, expect_no: {dmi: {enabled: override}}, note: The action lets the driver open the menu.}
  - {step: 40, do: {press: train_data}}
  - {step: 41, expect: {dmi: {window: train_data}}}
  - {step: 42, use: records-action, code: 20}
  - {step: 45, expect_still: {dmi: {window: train_data}, since: step 40 + 2.5 s, for: 1 s}}
  - {step: 46, use: one-action}
  - {step: 47, use: one-action}
  - {step: 48, do: {enter: {train_data: {length_m: 197}}}}
  - {step: 49, use: records-action, code: 21}
  - {step: 50, expect: {jru: {message: 2, L_TRAIN: 197}}}
  - {step: 51, do: [{enter: {running_number: 35}}, {procedure: way_to_start}], expect: {dmi: {enabled: [start, train_data]}}}
  - {step: 53, expect_still: {dmi: {enabled: start, shown: [level L1, mode SB]}, since: step 51 + 2.5 s, for: 1 s}}
  - {step: 54, do: {press: start}, expect_no: {mode: SR}}
  - {step: 55, use: shows, symbol: ack SR}
  - {step: 56, use: records-action, code: 19}
  - {step: 58, do: {acknowledge: ack SR}, expect: {mode: SR}}
  - {step: 59, use: records-action, code: 3}
  - {step: 60, use: shows, symbol: mode SR}
  - {step: 61, use: records-mode, to: SR}
  - {step: 62, use: stored}
  - {step: 64, use: stored}
  - {step: 66, use: keeps, symbol: mode SR, after: 58}
  - {step: 67, use: no-limits, after: 58}
  - {step: 68, do: {press: speed_info}}
  - {step: 69, use: records-action, code: 27}
  - {step: 70, expect: {speed: {permitted_kmh: 40}}}
  - {step: 71, do: {press: speed_info}, use: no-limits, after: 71}
  - {step: 72, use: keeps, symbol: level L1, after: 71}
  # On sight from 500 m
  - {step: 74, use: other-level}
  - {step: 75, do: {drive: {speed: 27 km/h, reach: true}}}
  - {step: 75, position: 500 m, use: no-error}
  - {step: 76, use: other-level}
  - {step: 77, use: records-group}
  - {step: 78, expect: [{mode: OS}, {dmi: {shown: ack OS}}]}
  - {step: 79, use: stored}
  - {step: 80, use: records-mode, to: OS}
  - {step: 81, use: other-level}
  - {step: 82, use: other-level}
  - {step: 83, do: {acknowledge: ack OS}, expect: {dmi: {hidden: ack OS}}}
  - {step: 84, use: records-action, code: 0}
  - {step: 85, expect_no: {tiu: {service_brake: applied}, for: 6 s}}
  - {step: 86, expect_no: {dmi: {shown: brake}, for: 6 s}}
  - {step: 87, expect_no: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 1}, for: 6 s}}
  - {step: 88, use: keeps, symbol: mode OS, after: 83}
  - {step: 90, use: stored}
  - {step: 91, expect_still: {dmi: {message: entering_os}, since: step 83 + 2 s, for: 1 s}}
  - {step: 92, expect: {jru: {message: 23, SYSTEM_STATUS_MESSAGE: 16}, since: step 75, by: step 83 + 1.5 s}}
  - {step: 93, do: {drive: {to: 680 m}}, expect_still: {dmi: {message: entering_os}, for: 0.5 s}}
  - {step: 94, expect: {dmi: {no_message: entering_os}, within: 9 s}}
  - {step: 95, expect: {jru: {message: 23, SYSTEM_STATUS_MESSAGE: 0}, within: 9 s}}
  # To level 0 at 2,000 m
  - {step: 96, position: 1500 m, use: no-error}
  - {step: 97, use: shows, symbol: announce L0}
  - {step: 98, expect: {jru: {message: 21, symbols: {LE06: 1}}}}
  - {step: 99, use: records-group}
  - {step: 100, use: no-error}
  - {step: 101, use: records-group}
  - {step: 104, do: {press: speed_info}, expect: {speed: {permitted_kmh: 30}}}
  - {step: 105, do: {drive: {to: 1675 m}}, expect: {dmi: {shown: ack L0}, within: 4.5 s}}
  - {step: 106, expect: {jru: {message: 21, symbols: {LE07: 1}}, within: 4.5 s}}
  - {step: 107, do: {acknowledge: ack L0}, expect: {dmi: {hidden: ack L0}}}
  - {step: 108, use: records-action, code: 6}
  - {step: 109, do: {drive: {to: 1988 m}}, expect: {level: L0, within: 5 s}}
  - {step: 110, expect: {dmi: {shown: level L0, hidden: announce L0}, within: 5 s}}
  - {step: 111, expect: {jru: {message: 1, M_LEVEL: L0}, within: 5 s}}
  - {step: 114, expect: {mode: UN, within: 5 s}}
  - {step: 115, expect: {jru: {message: 1, M_MODE: UN}, within: 5 s}}
  - {step: 118, use: stored}
  - {step: 119, do: {drive: {speed: 90 km/h, reach: true}}, use: keeps, symbol: level L0, after: 119}
  - {step: 120, use: no-limits, after: 119}
  - {step: 121, use: keeps, symbol: mode UN, after: 119}
  - {step: 122, position: 3000 m, use: no-error}
  - {step: 123, expect_still: [{level: L0}, {mode: UN}], use: no-limits, after: 122}
  - {step: 124, use: records-group}
  # To level 1 and shunting at 4,400 m
  - {step: 125, do: [{drive: {to: 4000 m}}, {drive: {speed: 36 km/h, reach: true}}]}
  - {step: 125, position: 4400 m, use: no-error}
  - {step: 126, use: records-group}
  - {step: 128, use: no-error}
  - {step: 129, use: records-group}
  - {step: 130, use: other-branch}
  - {step: 131, expect: {level: L1}}
  - {step: 132, use: shows, symbol: level L1}
  - {step: 133, use: records-level, to: L1}
  - {step: 136, expect: {mode: SH}}
  - {step: 137, use: shows, symbol: [level L1, mode SH]}
  - {step: 138, expect: {jru: {message: 1, M_LEVEL: L1, M_MODE: SH}}}
  - {step: 139, use: other-level}
  - {step: 140, use: other-level}
  - {step: 141, use: other-level}
  - {step: 142, use: other-level}
  - {step: 143, use: other-level}
  - {step: 144, use: other-level}
  - {step: 145, use: other-level}
  - {step: 146, use: other-level}
  - {step: 147, use: other-level}
  - {step: 148, use: shows, symbol: ack SH}
  - {step: 149, do: {acknowledge: ack SH}, expect: {dmi: {hidden: ack SH}}}
  - {step: 150, use: records-action, code: 1}
  - {step: 153, use: stored}
  - {step: 154, use: keeps, symbol: mode SH, after: 149}
  # A group of an unknown system version at 5,870 m
  - {step: 155, position: 5868 m, expect_still: {mode: SH, for: 0.1 s}, note: The first telegram may trip the train.}
  - {step: 155, position: 5870 m, mark: Past155}
  - {step: 156, use: records-group}
  - {step: 157, expect: {dmi: {message: trackside_not_compatible}, since: step 155, by: Past155 + 1.7 s}}
  - {step: 158, expect: {jru: {message: 23, SYSTEM_STATUS_MESSAGE: 256}, since: step 155, by: Past155 + 1.7 s}}
  - {step: 159, expect: {mode: TR, since: step 155, by: Past155 + 1.7 s}}
  - {step: 160, expect: {dmi: {shown: mode TR}, since: step 155, by: Past155 + 1.7 s}}
  - {step: 161, expect: {jru: {message: 21, symbols: {MO04: 1}}, since: step 155, by: Past155 + 1.7 s}}
  - {step: 162, expect: {dmi: {shown: mode TR}, since: step 155, by: Past155 + 1.7 s}}
  - {step: 163, expect: {jru: {message: 1, M_MODE: TR}, since: step 155, by: Past155 + 1.7 s}}
  - {step: 164, expect: {tiu: {emergency_brake: applied}, since: step 155, by: Past155 + 1.2 s}}
  - {step: 165, expect: {dmi: {shown: brake}, since: step 155, by: Past155 + 1.7 s}}
  - {step: 166, expect: {jru: {message: 3, M_BRAKE_COMMAND_STATE: 1}, since: step 155, by: Past155 + 1.7 s}}
  - {step: 167, expect_still: {dmi: {message: trackside_not_compatible}, since: Past155 + 2 s, for: 1 s}}
  - {step: 170, use: stored}
  - {step: 171, do: {drive: stop}, expect_still: {tiu: {emergency_brake: applied}}}
  - {step: 172, use: shows, symbol: ack TR}
  - {step: 173, expect: {jru: {message: 21, symbols: {MO05: 1}}}}
  - {step: 174, do: {acknowledge: ack TR}, expect: {dmi: {hidden: ack TR}}}
  - {step: 175, use: records-action, code: 2}
  - {step: 176, expect: {mode: PT}}
  - {step: 177, use: records-mode, to: PT}
  - {step: 178, use: other-level}
  - {step: 179, expect: {tiu: {emergency_brake: released}}}
  - {step: 182, use: keeps, symbol: [level L1, mode PT], after: 174}
  - {step: 185, do: {press: shunting}, expect: {dmi: {hidden: mode PT}}}
  - {step: 186, use: records-action, code: 11}
  - {step: 187, expect: {mode: SH}}
  - {step: 188, use: shows, symbol: mode SH}
  - {step: 189, use: records-mode, to: SH}
  - {step: 190, do: {press: speed_info}}
  - {step: 191, use: records-action, code: 27}
  - {step: 192, expect: {speed: {permitted_kmh: 30}}}
  - {step: 193, expect: {jru: {message: 20, V_PERM: 30}, since: step 185, by: step 190 + 1.5 s}}
  - {step: 196, use: stored}
  - {step: 197, use: other-branch}
  # A second start of mission
  - {step: 198, do: {press: exit_shunting}, expect: {mode: SB}}
  - {step: 199, use: records-action, code: 17}
  - {step: 200, use: shows, symbol: mode SB}
  - {step: 201, use: records-mode, to: SB}
  - {step: 204, use: stored}
  - {step: 205, expect: {dmi: {window: driver_id}}}
  - {step: 206, do: {enter: {revalidate: true}}, expect: {dmi: {window: main}, lasts: false}}
  - {step: 207, use: unrecorded}
  - {step: 208, use: review}
  - {step: 209, use: review}
  - {step: 210, use: review}
  - {step: 213, expect_still: {dmi: {enabled: driver_id}, since: step 206 + 2.5 s, for: 1 s}}
  - {step: 214, use: unrecorded}
  - {step: 215, expect_still: {dmi: {enabled: level}, since: step 206 + 2.5 s, for: 1 s}}
  - {step: 216, use: unrecorded}
  - {step: 217, expect_still: {dmi: {enabled: [shunting, train_data, level]}, since: step 206 + 2.5 s, for: 1 s}}
  - {step: 218, do: {drive: stop}, expect_no: {dmi: {enabled: override}}, note: The action lets the driver open the menu.}
  - {step: 219, do: {press: train_data}}
  - {step: 220, expect: {dmi: {window: train_data}}}
  - {step: 221, use: records-action, code: 20}
  - {step: 224, expect_still: {dmi: {window: train_data}, since: step 219 + 2.5 s, for: 1 s}}
  - {step: 225, use: one-action}
  - {step: 226, use: one-action}
  - {step: 227, do: {enter: {train_data: {length_m: 197}}}}
  - {step: 228, use: records-action, code: 21}
  - {step: 229, expect: {jru: {message: 2, L_TRAIN: 197}}}
  - {step: 230, do: {enter: {running_number: 35}}, expect: {dmi: {enabled: [start, train_data]}}}
  - {step: 232, expect_still: {dmi: {enabled: start, shown: [level L1, mode SB]}, since: step 230 + 2.5 s, for: 1 s}}
  - {step: 233, do: {press: start}, expect_no: {mode: SR}}
  - {step: 234, use: shows, symbol: ack SR}
  - {step: 235, use: records-action, code: 19}
  - {step: 237, do: {acknowledge: ack SR}, expect: {mode: SR}}
  - {step: 238, use: records-action, code: 3}
  - {step: 239, use: shows, symbol: mode SR}
  - {step: 240, use: records-mode, to: SR}
  - {step: 241, use: stored}
  - {step: 243, use: keeps, symbol: mode SR, after: 237}
  - {step: 245, use: stored}
  - {step: 246, use: other-branch}
  # To level 0 at 6,000 m, without an announcement
  - {step: 248, do: [{drive: {speed: 36 km/h}}, {position: 6000 m}], use: no-error}
  - {step: 249, use: records-group}
  - {step: 250, expect: {level: L0}}
  - {step: 251, use: shows, symbol: level L0}
  - {step: 252, expect_no: {speed: {permitted_kmh: {min: 0}}, since: step 248 + 2 s, for: 0.5 s}}
  - {step: 253, use: shows, symbol: level L0}
  - {step: 254, use: records-level, to: L0}
  - {step: 257, expect: {mode: UN}}
  - {step: 258, use: records-mode, to: UN}
  - {step: 260, use: shows, symbol: ack L0}
  - {step: 261, expect: {jru: {message: 21, symbols: {LE07: 1}}}}
  - {step: 262, do: {acknowledge: ack L0}, expect: {dmi: {hidden: ack L0}}}
  - {step: 263, use: records-action, code: 6}
  # To level 1 at 7,800 m, and shunting with a list of groups at 8,000 m
  - {step: 264, position: 7500 m, use: no-error}
  - {step: 265, use: shows, symbol: announce L1}
  - {step: 266, expect: {jru: {message: 21, symbols: {LE10: 1}}}}
  - {step: 267, use: records-group}
  - {step: 268, do: [{drive: {speed: 18 km/h, reach: true}}, {drive: {to: 7792 m}}]}
  - {step: 268, expect: {level: L1, within: 5 s}}
  - {step: 269, expect: {dmi: {shown: level L1, hidden: announce L1}, within: 5 s}}
  - {step: 270, expect: {jru: {message: 1, M_LEVEL: L1}, within: 5 s}}
  - {step: 272, use: other-branch}
  - {step: 273, use: other-branch}
  - {step: 274, expect: {dmi: {shown: level L1}, within: 5 s}}
  - {step: 275, expect: {mode: FS, within: 5 s}}
  - {step: 276, expect: {jru: {message: 1, M_LEVEL: L1}, within: 5 s}}
  - {step: 277, expect: {jru: {message: 1, M_MODE: FS}, within: 5 s}}
  - {step: 278, do: [{drive: {speed: 12 km/h}}, {position: 7900 m}], use: no-error}
  - {step: 279, expect_no: {mode: SH}}
  - {step: 280, use: records-group}
  - {step: 282, position: 8000 m, use: no-error}
  - {step: 283, use: no-error}
  - {step: 284, use: records-group}
  - {step: 285, use: no-error}
  - {step: 286, use: records-group}
  - {step: 288, expect: {mode: SH}}
  - {step: 289, expect: {mode: SH}}
  - {step: 290, use: shows, symbol: mode SH}
  - {step: 291, use: records-mode, to: SH}
  - {step: 292, use: shows, symbol: ack SH}
  - {step: 293, do: {acknowledge: ack SH}, expect: {dmi: {hidden: ack SH}}}
  - {step: 294, use: records-action, code: 1}
  - {step: 297, use: stored}
  # A group that is not in the list at 9,430 m
  - {step: 298, do: [{drive: {speed: 36 km/h}}, {position: 9428 m}], expect_still: {mode: SH, for: 0.1 s}}
  - {step: 298, position: 9430 m, mark: Past298}
  - {step: 299, use: records-group}
  - {step: 300, expect: {mode: TR, since: step 298, by: Past298 + 1.7 s}}
  - {step: 301, expect: {dmi: {shown: mode TR}, since: step 298, by: Past298 + 1.7 s}}
  - {step: 302, expect: {dmi: {message: sh_stop_order}, since: step 298, by: Past298 + 1.7 s}}
  - {step: 303, expect: {jru: {message: 23, SYSTEM_STATUS_MESSAGE: 16384}, since: step 298, by: Past298 + 1.7 s}}
  - {step: 304, expect: {jru: {message: 1, M_MODE: TR}, since: step 298, by: Past298 + 1.7 s}}
  - {step: 305, expect: {tiu: {emergency_brake: applied}, since: step 298, by: Past298 + 1.2 s}}
  - {step: 306, expect: {dmi: {shown: brake}, since: step 298, by: Past298 + 1.7 s}}
  - {step: 307, expect: {jru: {message: 3, M_BRAKE_COMMAND_STATE: 1}, since: step 298, by: Past298 + 1.7 s}}
  - {step: 310, use: stored}
  - {step: 311, do: {drive: stop}, expect_still: {tiu: {emergency_brake: applied}}}
  - {step: 312, use: shows, symbol: ack TR}
  - {step: 313, expect: {jru: {message: 21, symbols: {MO05: 1}}}}
  - {step: 314, do: {acknowledge: ack TR}, expect: {dmi: {hidden: ack TR}}}
  - {step: 315, use: records-action, code: 2}
  - {step: 316, expect: {mode: PT}}
  - {step: 317, use: records-mode, to: PT}
  - {step: 318, use: other-level}
  - {step: 319, expect: {dmi: {hidden: brake}}}
  - {step: 322, expect: {tiu: {emergency_brake: released}}}
  - {step: 323, expect: {jru: {message: 3, M_BRAKE_COMMAND_STATE: 0}}}
  - {step: 325, use: keeps, symbol: [level L1, mode PT], after: 314}
  - {step: 328, do: {press: shunting}, expect: {dmi: {hidden: mode PT}}}
  - {step: 329, use: records-action, code: 11}
  - {step: 330, expect: {mode: SH}}
  - {step: 331, use: shows, symbol: mode SH}
  - {step: 332, use: records-mode, to: SH}
  - {step: 333, do: {press: speed_info}}
  - {step: 334, use: records-action, code: 27}
  - {step: 335, expect: {speed: {permitted_kmh: 30}}}
  - {step: 336, expect: {jru: {message: 20, V_PERM: 30}, since: step 328, by: step 333 + 1.5 s}}
  - {step: 339, use: stored}
  - {step: 341, do: [{press: speed_info}, {drive: {speed: 30 km/h, to: 9530 m}}]}
  - {step: 341, do: {press: speed_info}}
  - {step: 342, use: records-action, code: 27}
  - {step: 343, expect: {speed: {permitted_kmh: 30}}}
  # A stop order at 9,980 m, and level 0 while the train is still braking
  - {step: 344, position: 9978 m, expect_still: {mode: SH, for: 0.1 s}}
  - {step: 344, position: 9980 m, mark: Past344}
  - {step: 345, use: records-group}
  - {step: 348, expect: {mode: TR, since: step 344, by: Past344 + 1.7 s}}
  - {step: 349, expect: {dmi: {shown: mode TR}, since: step 344, by: Past344 + 1.7 s}}
  - {step: 350, expect: {jru: {message: 1, M_MODE: TR}, since: step 344, by: Past344 + 1.7 s}}
  - {step: 351, expect: {tiu: {emergency_brake: applied}, since: step 344, by: Past344 + 1.2 s}}
  - {step: 352, expect: {dmi: {shown: brake}, since: step 344, by: Past344 + 1.7 s}}
  - {step: 353, expect: {jru: {message: 3, M_BRAKE_COMMAND_STATE: 1}, since: step 344, by: Past344 + 1.7 s}}
  - {step: 356, use: stored}
  - {step: 357, position: 10010 m}
  - {step: 358, use: records-group}
  - {step: 359, expect: {level: L0}}
  - {step: 360, use: shows, symbol: level L0}
  - {step: 361, use: records-level, to: L0}
  - {step: 363, use: shows, symbol: level L0}
  - {step: 364, expect_no: {speed: {permitted_kmh: {min: 0}}, for: 1.5 s}}
  - {step: 365, use: shows, symbol: ack L0}
  - {step: 366, expect: {jru: {message: 21, symbols: {LE07: 1}}}}
  - {step: 367, do: {acknowledge: ack L0}, expect: {dmi: {hidden: ack L0}}}
  - {step: 368, use: records-action, code: 6}
  - {step: 380, do: [{drive: stop}, {acknowledge: ack TR}], expect: {mode: SH}}
  - {step: 382, do: {power: {on: false}}, expect: [{dmi: {hidden: mode SH}}, {tiu: {emergency_brake: applied}}]}
  - {step: 385, use: stored}
never:
  - {tiu: {service_brake: applied}, since: step 54, until: step 155}
  - {tiu: {service_brake: applied}, since: step 237, until: step 298}
always:
  - {mode: OS, since: step 83, until: step 109}
  - {mode: UN, since: step 119, until: step 125}
