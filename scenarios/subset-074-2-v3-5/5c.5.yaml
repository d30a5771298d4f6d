# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5c.5
title: A new STM that does not report DA is failed, and the train is braked
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.3.3.4,
  SUBSET-035 10.3.3.8, SUBSET-035 10.5.1.1, SUBSET-035 10.14.1.1, SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
define:
  change-of-level:
    is: {use: crosses}
use: new-stm-fails
start: [{use: announced}, {use: with-objects}, {use: both-silent}]
end: {tiu: {emergency_brake: applied}}
