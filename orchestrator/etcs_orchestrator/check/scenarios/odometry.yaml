id: check.odometry
title: The train moves, and its speed is shown
combinations: {L1: SR, L0: UN, L2: SR, L3: SR}
steps:
  - step: 1
    note: >-
      Pass each odometry frame on to the device; its units are mm and mm/s. Send a speedometer frame, in
      km/h, whenever the speed shown changes.
    do: {drive: {speed: 20 km/h, reach: true}}
    wait: 2 s
  - step: 1
    wait: 1 s
    expect_still: {speed: {speed_kmh: {min: 17, max: 23}}}
