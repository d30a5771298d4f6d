"""The client behind `run --server`: one campaign on a remote lab, through lost connections."""

import ssl
import sys
import time
import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path, PureWindowsPath
from typing import Any, TypeVar
from urllib.parse import quote

import httpx
from pydantic import ValidationError

from etcs_node.clock import awake
from etcs_orchestrator.engine.carrying.log import log_beside
from etcs_orchestrator.results import CampaignResult, RunResult
from etcs_orchestrator.scenario.variants import ScenarioFile
from etcs_orchestrator.service.access import TOKEN_VARIABLE, token_from_environment
from etcs_orchestrator.service.models import UNFINISHED, Campaign, CampaignSummary, Progress
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.printable import one_line

FIRST_CONTACT_S = 3.0
PATIENCE_S = 120.0
# An event stream is never silent for this long, so a link that died without a word is noticed.
SILENCE_S = 20.0
CHECKING_S = 120.0  # The server checks every run before it accepts a campaign.

_TRANSIENT = (408, 429, 502, 503, 504)

T = TypeVar("T")


class _Pruned(Exception):
    """The server no longer has the traces."""


class _Unavailable(Exception):
    """The server is away or busy; the same request may succeed later."""


def _tell(text: str) -> None:
    print(one_line(text), file=sys.stderr)


def _connect(url: str, ca: Path | None) -> httpx.Client:
    try:
        base = httpx.URL(url if "://" in url else f"http://{url}")
    except httpx.InvalidURL as error:
        raise InputError(f"--server {url}: {error}") from None
    if base.scheme not in ("http", "https") or not base.host or (base.port or 0) > 65535:
        raise InputError(f"--server {url}: expected http://HOST:PORT or https://HOST:PORT")
    try:
        verify = ssl.create_default_context(cafile=ca) if ca else True
    except OSError as error:
        raise InputError(f"{ca}: not a PEM certificate: {error.strerror}") from None
    token = token_from_environment()
    return httpx.Client(
        base_url=base,
        headers={"Authorization": f"Bearer {token}"} if token else {},
        verify=verify,
        timeout=httpx.Timeout(SILENCE_S, connect=5),
        # A proxy from the environment cannot reach this machine's loopback.
        mounts={f"all://{host}": None for host in ("localhost", "127.0.0.1", "[::1]")},
    )


def _events(lines: Iterator[str]) -> Iterator[dict[str, str]]:
    """Whole server-sent events, a keep-alive as an empty one. One cut off by the link is dropped."""
    event: dict[str, str] = {}
    for line in lines:
        if line:
            name, _, value = line.partition(":")
            event[name] = value.removeprefix(" ")
        else:
            yield event
            event = {}


def _lines(response: httpx.Response) -> Iterator[str]:
    """httpx's own splitter also breaks at U+2028 and the like, which a title may hold."""
    rest = b""
    for chunk in response.iter_bytes():
        *lines, rest = (rest + chunk).split(b"\n")
        yield from (line.rstrip(b"\r").decode() for line in lines)


def _plain(campaign: Campaign) -> CampaignResult:
    return CampaignResult(**{name: getattr(campaign, name) for name in CampaignResult.model_fields})


class _Session:
    def __init__(
        self,
        client: httpx.Client,
        url: str,
        on_run: Callable[[RunResult], None],
        on_start: Callable[[CampaignResult], None] | None = None,
    ) -> None:
        self._client = client
        self._url = url
        self._on_run = on_run
        self._on_start = on_start
        self._heard_at = awake()
        self._key = uuid.uuid4().hex
        self.campaign: str | None = None
        self.header: CampaignResult | None = None
        self.runs: list[RunResult] = []

    def _check(self, response: httpx.Response) -> httpx.Response:
        if response.is_success:
            self._heard_at = awake()
            return response
        response.read()
        try:
            detail = response.json()["detail"]
        except (ValueError, KeyError, TypeError):
            detail = f"HTTP {response.status_code} {response.reason_phrase}"
        if response.status_code in _TRANSIENT:
            raise _Unavailable(detail)
        if response.status_code == 410:
            raise _Pruned(detail)
        hint = f"; set {TOKEN_VARIABLE}" if response.status_code == 401 else ""
        raise InputError(f"{self._url}: {detail}{hint}")

    def _persist(self, attempt: Callable[[], T], patience_s: float) -> T:
        pause_s = 0.1
        while True:
            try:
                return attempt()
            except (httpx.RequestError, _Unavailable) as error:
                if "CERTIFICATE_VERIFY_FAILED" in str(error):
                    raise InputError(f"{self._url}: its certificate is not trusted: {error}") from None
                if awake() - self._heard_at > patience_s:
                    raise _Unavailable(str(error) or type(error).__name__) from None
            time.sleep(pause_s)
            pause_s = min(2 * pause_s, 1)

    def _request(self, method: str, path: str, **more: Any) -> httpx.Response:
        return self._persist(lambda: self._check(self._client.request(method, path, **more)), PATIENCE_S)

    def _submit(self, request: dict[str, Any]) -> None:
        # The key makes a repeat harmless when it was only the answer that got lost.
        headers = {"Idempotency-Key": self._key}
        answer = self._client.post("/v1/campaigns", json=request, headers=headers, timeout=CHECKING_S)
        self.campaign = CampaignSummary.model_validate_json(self._check(answer).content).id

    def _fetch(self) -> Campaign:
        return Campaign.model_validate_json(self._request("GET", f"/v1/campaigns/{self.campaign}").content)

    def _note_start(self) -> None:
        """Once a run has ended, the server has checked its nodes and can say what it tests."""
        self.header = _plain(self._fetch()).model_copy(update={"runs": []})
        if self._on_start:
            try:
                self._on_start(self.header)
            except InputError:
                self._request("POST", f"/v1/campaigns/{self.campaign}/cancel")
                raise

    def _listen(self) -> None:
        headers = {"Last-Event-ID": str(len(self.runs))}
        with self._client.stream("GET", f"/v1/campaigns/{self.campaign}/events", headers=headers) as response:
            for event in _events(_lines(self._check(response))):
                self._heard_at = awake()
                if event.get("event") == "run":
                    if self.header is None:
                        self._note_start()
                    self.runs.append(RunResult.model_validate_json(event["data"]))
                    self._on_run(self.runs[-1])
                elif event.get("event") == "state":
                    progress = Progress.model_validate_json(event["data"])
                    if progress.state not in UNFINISHED:
                        return
        raise _Unavailable("the event stream ended early")

    def _log(self, path: str) -> bytes:
        def attempt() -> bytes:
            response = self._client.get(path)
            # An older service has no such route.
            return b"" if response.status_code == 404 else self._check(response).content

        return self._persist(attempt, PATIENCE_S)

    def _fetch_traces(self, runs: Sequence[RunResult], folder: Path, with_logs: bool) -> None:
        def fetch(run: RunResult) -> None:
            if run.trace is None:
                return
            if (
                PureWindowsPath(run.trace).name != run.trace
                or ":" in run.trace
                or not run.trace.endswith(".jsonl")
            ):
                raise InputError(f"{self._url}: '{run.trace}' is not the name of a trace file")
            path = f"/v1/campaigns/{self.campaign}/runs/{quote(run.id, safe='')}"
            (folder / run.trace).write_bytes(self._request("GET", f"{path}/trace").content)
            log = log_beside(folder / run.trace)
            log.unlink(missing_ok=True)
            if with_logs and (text := self._log(f"{path}/log")):
                log.write_bytes(text)

        pool = ThreadPoolExecutor(4)  # Hides the round trips to a far site.
        try:
            folder.mkdir(parents=True, exist_ok=True)
            list(pool.map(fetch, runs))
        except OSError as error:
            raise InputError(f"{error.filename or folder}: {error.strerror}") from None
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def _cancel(self, request: dict[str, Any]) -> None:
        """Tried once, since the user is waiting to get away."""
        try:
            if self.campaign is None:
                self._submit(request)  # It may have been accepted, with the answer still on its way.
            self._check(self._client.post(f"/v1/campaigns/{self.campaign}/cancel"))
        except httpx.RequestError as error:
            raise _Unavailable(f"cannot cancel: {error}") from None

    def run(self, request: dict[str, Any], traces: Path | None) -> CampaignResult:
        self._persist(lambda: self._check(self._client.get("/healthz")), FIRST_CONTACT_S)
        stopped = False
        try:
            self._persist(lambda: self._submit(request), PATIENCE_S)
            self._persist(self._listen, PATIENCE_S)
        except KeyboardInterrupt:
            stopped = True
            self._cancel(request)
        campaign = self._fetch()
        if campaign.cause == "refused":
            raise InputError(f"{self._url}: {campaign.detail}")
        if campaign.detail:
            _tell(f"{self._url}: campaign {campaign.id}: {campaign.detail}")
        if stopped and campaign.state == "cancelled":
            campaign.state = "interrupted"  # As a local run says after Ctrl-C.
        if traces is not None:
            # The lab's own nodes log nothing.
            try:
                self._fetch_traces(campaign.runs, traces, any(node.address for node in campaign.nodes))
            except _Pruned as error:
                _tell(f"{self._url}: {error}")
                campaign.traces_pruned = self._fetch().traces_pruned
        return _plain(campaign)


def run_remote(
    url: str,
    scenarios: Sequence[ScenarioFile],
    run_ids: Sequence[str],
    *,
    seed: int,
    traces: Path | None,
    on_run: Callable[[RunResult], None],
    ca: Path | None = None,
    on_start: Callable[[CampaignResult], None] | None = None,
    record: Mapping[str, str] | None = None,
) -> CampaignResult:
    """Runs these runs of these scenarios on the server. If it stays away, the result is `interrupted`.

    `on_start` gets the result without its runs, before the first run. An InputError from it cancels.
    `record` may hold the campaign's `name`, `operator` and `serial_number`.
    """
    with _connect(url, ca) as client:
        session = _Session(client, url, on_run, on_start)
        request = {"scenarios": [each.text for each in scenarios], "runs": list(run_ids), "seed": seed}
        # An older server refuses a key that it does not know.
        request |= {key: value for key, value in (record or {}).items() if value}
        try:
            return session.run(request, traces)
        except (ValidationError, _Pruned):
            raise InputError(f"{url}: does not answer like an etcs-lab server") from None
        except _Unavailable as error:
            if session.campaign is None:
                raise InputError(f"{url}: cannot submit the campaign: {error}") from None
            _tell(f"{url}: lost ({error}); campaign {session.campaign} may go on there")
            runs = [run.model_copy(update={"trace": None}) for run in session.runs]
            header = session.header or CampaignResult(seed=seed, planned=len(run_ids))
            return header.model_copy(update={"state": "interrupted", "runs": runs})
