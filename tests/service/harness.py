"""Real servers on loopback, and small scenarios to give them."""

import json
import re
import signal
import subprocess
import tempfile
import time

import httpx

from tests.commands import COMMAND, DEADLINE_S, environment, until


def scenario(case="own.1", *, runs=1, wait_s=1, passes=True, title="A train that stands still"):
    """In level 0, stand-by shows its own mode symbol (MO13) and never that of full supervision (MO11)."""
    alternatives = f"alternatives: {{n: {[f'n{n}' for n in range(runs)]}}}\n" if runs > 1 else ""
    return (
        f"id: {case}\ntitle: {json.dumps(title, ensure_ascii=False)}\n"
        f"combinations: {{L0: [SB]}}\n{alternatives}steps:\n"
        f"  - {{step: 1, wait: {wait_s} s, expect_no: {{dmi: {{shown: {'MO11' if passes else 'MO13'}}}}}}}\n"
    )


class Api(httpx.Client):
    def __init__(self, url, token=None, **options):
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        super().__init__(base_url=url, headers=headers, timeout=DEADLINE_S, trust_env=False, **options)

    def submit(self, *scenarios, **request):
        answer = self.post("/v1/campaigns", json={"scenarios": scenarios, **request})
        assert answer.status_code == 202, answer.text
        return answer.json()["id"]

    def campaign(self, campaign):
        return self.get(f"/v1/campaigns/{campaign}").raise_for_status().json()

    def events(self, campaign, **headers):
        with self.stream("GET", f"/v1/campaigns/{campaign}/events", headers=headers) as stream:
            assert stream.headers["content-type"].startswith("text/event-stream")
            event, deadline = {}, time.monotonic() + DEADLINE_S
            for line in stream.iter_lines():
                assert time.monotonic() < deadline, "the campaign does not end"
                if line:
                    name, _, value = line.partition(": ")
                    event[name] = json.loads(value) if name == "data" else value
                elif "event" in event:
                    yield event
                    event = {}

    def first_run(self, campaign):
        return next(event["data"] for event in self.events(campaign) if event["event"] == "run")

    def ended(self, campaign):
        list(self.events(campaign))
        return self.campaign(campaign)

    def await_state(self, campaign, state):
        until(lambda: self.campaign(campaign)["state"] == state)


class Server:
    def __init__(self, data, *options, port=0, command=COMMAND, **variables):
        self.data = data
        self._log = tempfile.TemporaryFile("w+")  # noqa: SIM115
        self.process = subprocess.Popen(
            [*command, "serve", "--port", str(port), "--data", str(data), *map(str, options)],
            env=environment(**variables),
            stdout=subprocess.PIPE,
            stderr=self._log,
            text=True,
        )
        found = re.search(r"https?://\S+:(\d+)", self.process.stdout.readline())
        assert found, self.log()
        self.url, self.port = found[0], int(found[1])
        self.api = Api(self.url, variables.get("ETCS_LAB_TOKEN"))

    def log(self):
        self._log.seek(0)
        return self._log.read()

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        try:
            return self.process.wait(30)
        finally:
            self.process.kill()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
        self.api.close()
        self.process.stdout.close()
        self._log.close()
