"""A train whose curves can be worked out by hand: 1 m/s² for both brakes, and 72 km/h is 20 m/s."""

from dataclasses import replace

from etcs_evc.curves import Braking, Gamma, National, Steps, Track, Train

EXACT = National(q_nvinhsmicperm=True)


def gamma(emergency=1.0, service=1.0, t_emergency=2, t_service=3, brakes=()):
    steps = Steps.constant(emergency), Steps.constant(service)
    return Gamma(*steps, t_emergency, t_service, ((1.0,),), (1.0,), frozenset(brakes))


TRAIN = Train(100, 200, gamma=(gamma(),), rotating_mass=0)


def braking(track=None, national=EXACT, **train):
    return Braking(replace(TRAIN, **train), track or Track(), national)
