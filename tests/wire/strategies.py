"""Random records for any layout."""

from etcs_wire.layout import Octets, Repeat, When, flatten, variable_of


def random_record(layout, variables, rng, outer=None, longest=2):
    """A record for a layout, leaning to small values, which switch conditions, and to the limits."""
    record = {}

    def fill(items):
        for item in flatten(items):
            if isinstance(item, str):
                variable = variables[variable_of(item)]
                top = (1 << variable.bits) - 1
                raw = rng.choice((0, 1, 2, 102, top, (top + 1) // 2, rng.randint(0, top))) & top
                record[item] = variable.number(raw)
            elif isinstance(item, When):
                if {**(outer or {}), **record}[item.key] in item.values:
                    fill(item.body)
            elif isinstance(item, Repeat):
                length = item.least + (rng.randint(0, longest) if isinstance(item.count, str) else 0)
                record[item.key] = [
                    random_record(item.body, variables, rng, record, longest) for _ in range(length)
                ]
            elif isinstance(item, Octets):
                record[item.key] = list(rng.randbytes(rng.randint(0, 6)))
                record[item.count] = len(record[item.key])
            else:
                record[item.key] = "".join(rng.choices("01", k=rng.randint(0, 20)))

    fill(layout)
    return record
