# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3d.2
title: After SB, a level whose first STM is isolated goes to the second
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.2.1.2, SUBSET-035 10.2.1.3, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
define:
  first-stm-leaves:
    is: [{use: close-functions}, {use: close, function: control}, {isolate: X}]
use: other-stm
end: {connection: {control: closed}}
