# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5d.2
title: The STM of a selected NTC is failed if it does not report DA, and the brake is applied
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7,
  SUBSET-035 10.3.3.4, SUBSET-035 10.3.3.8, SUBSET-035 10.5.1.1, SUBSET-035 10.14.1.1,
  SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
define:
  change-of-level:
    is: {use: selects}
use: new-stm-fails
start: {use: standing}
end: {tiu: {emergency_brake: applied}}
