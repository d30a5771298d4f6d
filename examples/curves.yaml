# A passenger train that runs towards a signal at danger, 100 m before its danger point.
train:
  length: 250
  max_speed: 160
  brake_position: passenger_p
  brake_percentage: 135
track:
  line_speed: 140
  gradients: [[0, 0], [3500, -8], [4600, 2]]
target: {type: eoa, location: 5000, svl: 5100, release_speed: 25}
speeds: [40, 80, 120, 140]
