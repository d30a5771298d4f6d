"""Link faults, seen in the trace and in what the EVC makes of them."""

from tests.engine.harness import execute, outcome, trace_of, written

STOP = "{radio: {message: 16}}"


def run(fault, check, folder):
    body = f"steps: [{{step: 1, do: [{{link: {fault}}}, {STOP}], {check}}}]"
    result = execute(written(body, "{L2: SR}"), traces=folder)
    assert result.verdict == "pass", result.failure
    return [line for line in trace_of(result, folder) if "fault" in line]


def test_a_dropped_emergency_stop_does_not_trip(tmp_path):
    (line,) = run("{drop: RTM}", "expect_no: {mode: TR}", tmp_path)
    assert (line["source"], line["fault"]) == ("rbc", "dropped")


def test_a_delayed_one_trips_later(tmp_path):
    sent, arrived = run(
        "{delay: RTM, by: 2 s}", "wait: 2 s, expect_no: {mode: TR}, expect: {mode: TR}", tmp_path
    )
    assert arrived["t_ms"] - sent["t_ms"] == 2000 and arrived["hex"] == sent["hex"]


def test_a_duplicate_arrives_twice(tmp_path):
    first, second = run("{duplicate: RTM}", "expect: {jru: {message: 13, M_ERROR: 4}}", tmp_path)
    assert first["hex"] == second["hex"]


def test_corruption_inverts_the_one_bit(tmp_path):
    sent, arrived = run("{corrupt: RTM, bit: 0}", "expect_no: {mode: TR}", tmp_path)
    assert (sent["hex"][:2], arrived["hex"][:2]) == ("10", "90") and sent["hex"][2:] == arrived["hex"][2:]


def test_a_cut_breaks_the_connection_until_it_is_restored():
    body = """steps:
  - {step: 1, do: {link: {cut: RTM}}, expect: {connection: {radio: closed}}}
  - {step: 2, wait: 5 s, expect_no: {connection: {radio: established}}}
  - {step: 3, do: {link: {restore: RTM}}, expect: {connection: {radio: established}, within: 10 s}}"""
    assert outcome(execute(written(body, "{L2: SR}"))) == ("pass",)


def test_a_fault_that_meets_nothing_is_not_a_pass():
    result = execute(written("steps: [{step: 1, do: {link: {drop: BTM}}, expect_no: {mode: TR}}]"))
    assert result.verdict == "inconclusive" and "met no message" in result.failure.message
