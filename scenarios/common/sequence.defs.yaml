# What the two adapted test sequences have in common; see docs/sequences.md. Each name stands for a step.
shows:
  takes: {symbol: null}
  is: {expect: {dmi: {shown: $symbol}}}
keeps:
  note: A symbol is still there once the device has had its time to respond to an earlier step.
  takes: {symbol: null, after: null}
  is: {expect_still: {dmi: {shown: $symbol}, since: step $after + 2 s, for: 1 s}}
no-limits:
  takes: {after: null}
  is: {expect_no: {speed: {permitted_kmh: {min: 0}}, since: step $after + 2 s, for: 1 s}}
records-mode:
  takes: {to: null}
  is: {expect: {jru: {message: 1, M_MODE: $to}}}
records-level:
  takes: {to: null}
  is: {expect: {jru: {message: 1, M_LEVEL: $to}}}
records-action:
  takes: {code: null}
  is: {expect: {jru: {message: 11, M_DRIVERACTIONS: $code}}}
records-group:
  is: {expect: {jru: {message: 6}}}
no-error:
  note: The group raises no error. What its packets do is judged where they take effect.
  is: {expect_no: {jru: {message: 12}, for: 1.5 s}}
permits:
  note: The display has its response time to show what holds at a place.
  takes: {place: null, kmh: null}
  is: {do: {drive: {to: $place}}, expect: {speed: {permitted_kmh: $kmh}, already: true}}
rises:
  note: A restriction ends between a place and the time by which the min safe end must have passed it.
  takes: {place: null, kmh: null, within: null}
  is: {do: {drive: {to: $place}}, expect: {speed: {permitted_kmh: $kmh}, within: $within}}
status:
  takes: {to: null, within: 1.5 s}
  is: {expect: {speed: {status: $to}, within: $within}}
records-status:
  takes: {code: null, within: 1.5 s}
  is: {expect: {jru: {message: 20, M_SDMSUPSTAT: $code}, within: $within}}

# Waivers
self-test-text:
  is: {instead: {waive: ERA_ERTMS_015560 15, reason: Baseline 3 has no message for the result of the self-test.}}
one-action:
  is: {instead: {waive: ERA_ERTMS_015560 10.3, reason: The lab's driver enters and accepts data in one action.}}
review:
  is: {instead: {waive: ERA_ERTMS_015560 11.5, reason: The node interface does not give the driver ID that a DMI shows.}}
unrecorded:
  is: {instead: {waive: SUBSET-027 4.2.4.11, reason: Baseline 3 has no record of this action.}}
stored:
  is: {instead: {waive: SUBSET-026 4.10, reason: No interface shows the status of stored data.}}
other-level:
  is: {instead: {waive: SUBSET-026 2.6, reason: The step is for a level with radio or a national system.}}
other-branch:
  is: {instead: {waive: SUBSET-076-6-3, reason: The step is a branch of its test case that this sequence does not take.}}
