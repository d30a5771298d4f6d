# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3d.1
title: After SB, a level whose first STM has failed goes to the second
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.2.1.2, SUBSET-035 10.2.1.3, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
define:
  first-stm-leaves:
    is: [{use: report, state: FA}, {use: close, function: control}]
use: other-stm
end: {stm_state: FA}
