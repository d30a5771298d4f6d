note: >-
  An invented line of 23 km. It begins in level 1, has level 2 from 3 km to 19 km with a second RBC from 13 km,
  and allows 310 km/h for most of that. It has a neutral section, a radio hole and an open level crossing.
groups:
  - at: 50 m
    telegrams:
      - packets: {packet: 3, T_NVCONTACT: 20 s, M_NVCONTACT: 0}
      - packets: [{packet: 12, L_ENDSECTION: at 4900 m}, 21, 27]
  - {at: 500 m, packets: 42, note: The train calls the RBC.}
  - {at: 1500 m}
  - {at: 2500 m, orientation: reverse}
  - {at: 4 km, count: 3, spacing: 5 m}
  - {at: 5 km}
  - {at: 6 km}
  - {at: 7 km, orientation: reverse}
  - {at: 8500 m}
  - {at: 10 km}
  - {at: 11500 m}
  - {at: 12800 m}
  - {at: 14 km}
  - {at: 15500 m}
  - {at: 17 km}
  - {at: 18800 m}
  - at: 19500 m
    telegrams:
      - packets: [{packet: 12, L_ENDSECTION: at 23 km}, 21, 27]
      - packets:
          - {packet: 88, NID_LX: 1, D_LX: at 21500 m, L_LX: 30 m, Q_LXSTATUS: 1, V_LX: 60 km/h, Q_STOPLX: 0}
  - {at: 21 km}
  - {at: 22 km}
signals:
  - {at: 3 km}
  - {at: 5 km}
  - {at: 7 km}
  - {at: 10 km}
  - {at: 13 km, rbc: 8}
  - {at: 16 km}
  - {at: 19 km}
  - {at: 21400 m}
look_ahead: 10 km
limits:
  - {from: 0 m, speed: 160 km/h}
  - {from: 3200 m, speed: 310 km/h}
  - {from: 18 km, speed: 160 km/h}
gradients:
  - {from: 0 m, permille: 0}
  - {from: 6 km, permille: -4}
  - {from: 11 km, permille: 6}
  - {from: 18 km, permille: 0}
announce:
  - {at: 3 km, packets: {packet: 41, M_LEVELTR: L2, D_LEVELTR: at 3 km}}
  - {at: 8 km, packets: {packet: 68, D_TRACKCOND: at 8 km, L_TRACKCOND: 400 m, M_TRACKCOND: 9}}
  - {at: 16 km, packets: {packet: 68, D_TRACKCOND: at 16 km, L_TRACKCOND: 600 m, M_TRACKCOND: 4}}
  - {at: 19 km, packets: {packet: 41, M_LEVELTR: L1, D_LEVELTR: at 19 km}}
speeds:
  - {from: 0 m, speed: permitted}
  - {from: 3500 m, speed: 300 km/h}
  - {from: 9500 m, speed: permitted}
