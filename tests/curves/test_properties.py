"""What holds for any train on any track."""

from dataclasses import replace
from math import inf, isfinite

from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from etcs_evc.curves import Braking, Gamma, Gradient, Motion, Steps, Target, Track, Train, approach

quick = settings(max_examples=80, derandomize=True, deadline=None, database=None)


@st.composite
def steps(draw):
    starts = [0, *sorted(draw(st.sets(st.integers(5, 300), max_size=4)))]
    return Steps.of(*((start, draw(st.integers(30, 150)) / 100) for start in starts))


@st.composite
def brakings(draw, steepest=25):
    emergency = draw(steps())
    ones = (1.0,) * len(emergency.starts)
    model = Gamma(emergency, draw(steps()), draw(st.integers(0, 15)), draw(st.integers(0, 20)), (ones,), ones)
    train = Train(
        draw(st.integers(20, 900)), 300, gamma=(model,), traction_cut_off_time=draw(st.integers(0, 4))
    )
    borders = [0, *sorted(draw(st.sets(st.integers(3000, 5500), max_size=5))), inf]
    slopes = [draw(st.integers(-steepest, steepest)) for _ in borders[1:]]
    return Braking(train, Track(tuple(map(Gradient, borders, borders[1:], slopes)), start=0))


targets = st.sampled_from([Target("eoa", 5000), Target("svl", 5000), Target("loa", 5000, 40)])
motions = st.builds(Motion, st.integers(41, 300), st.sampled_from([-0.5, 0, 0.2, 0.8]), st.integers(0, 5))


@quick
@given(brakings(steepest=200), targets, motions)
def test_the_limits_come_in_order_and_earlier_for_a_faster_train(braking, target, motion):
    way = approach(braking, target)
    limits = way.limits(motion)
    assert limits.i <= limits.p <= limits.w <= limits.sbi <= min(limits.ebi, way.curve.location(motion.speed))
    faster = way.limits(motion._replace(speed=motion.speed + 1))
    assert all(new <= old for new, old in zip(faster, limits, strict=True))


@quick
@given(
    brakings(steepest=200),
    targets,
    motions,
    st.sampled_from(["brake", "time", "length", "adhesion", "slope"]),
)
def test_a_worse_train_or_track_never_brakes_later(braking, target, motion, worse):
    train, track, model = braking.train, braking.track, braking.train.gamma[0]
    weaker = {name: getattr(model, name).map(lambda a: 0.9 * a) for name in ("emergency", "service")}
    steeper = tuple(each._replace(per_mille=each.per_mille - 3) for each in track.gradients)
    other = {
        "brake": Braking(replace(train, gamma=(replace(model, **weaker),)), track),
        "time": Braking(replace(train, gamma=(replace(model, t_emergency=model.t_emergency + 1),)), track),
        "length": Braking(replace(train, length=train.length + 100), track),
        "adhesion": Braking(train, track._replace(slippery=((4000, 4800),))),
        "slope": Braking(train, track._replace(gradients=steeper)),
    }[worse]
    # Below its ceiling EBI, the EBD of a speed target lies beyond the target and grows longer there.
    motion = motion._replace(speed=max(motion.speed, 48))
    for new, old in zip(
        approach(other, target).limits(motion), approach(braking, target).limits(motion), strict=True
    ):
        assert new <= old + 1e-6


@settings(quick, max_examples=25)
@given(brakings(), st.integers(20, 120))
def test_a_train_that_brakes_from_the_ebd_stops_at_the_svl(braking, speed):
    """Simulated in small steps of speed, with the rules of 3.13.4 written anew."""
    at, train = approach(braking, Target("svl", 5000)).curve.location(speed), braking.train
    for hundredths in range(100 * speed, 0, -2):
        now = (hundredths - 1) / 100
        under = [g.per_mille for g in braking.track.gradients if g.start <= at and g.end > at - train.length]
        slope = min([*under, 0] if at < train.length else under)
        a = train.gamma[0].emergency.at(now) + 9.81 * slope / (1150 if slope > 0 else 1020)
        at += now / 3.6 * (0.02 / 3.6) / a
    assert at == approx(5000, abs=3)


@quick
@given(brakings(), targets, motions)
def test_at_its_limit_the_displayed_speed_is_the_trains(braking, target, motion):
    way = approach(braking, target)
    limits = way.limits(motion)
    assert isfinite(limits.p)
    assert way.permitted_speed(limits.p, motion) == approx(motion.speed)
    assert way.sbi_speed(limits.sbi, motion) == approx(max(motion.speed, 45.5 if target.speed else 0))
