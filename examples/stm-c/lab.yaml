nodes:
  stm: {exec: ./stm, name: Example STM in C}
