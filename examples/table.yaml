# yaml-language-server: $schema=../docs/scenario.schema.json
id: my.table
title: A signal and a temporary speed restriction from a table of telegrams
include: table.csv
combinations: {L1: SR}
line:
  start: 12.3 km
  speeds: [{from: 12.3 km, speed: permitted}]
steps:
  - {step: 1, position: 12.4 km, expect: {mode: FS}}
  - {step: 2, position: 12.6 km, expect: {jru: {message: 6}}}
  - {step: 3, position: 13.36 km, expect_still: {speed: {permitted_kmh: 40}}}
never: {tiu: {service_brake: applied}}
