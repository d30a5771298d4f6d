# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3a.6
title: The train is braked when the STM disconnects for good just after the border
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.3.4, SUBSET-035 10.3.3.8, SUBSET-035 10.14.1.1]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {use: running}
steps: [{use: disconnects}]
end: [{tiu: {emergency_brake: applied}}, {dmi: {message: ntc_not_available}}, {use: in-ntc}, {use: kept}]
