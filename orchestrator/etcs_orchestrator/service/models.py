"""The bodies of requests and replies."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from etcs_orchestrator.results import CampaignResult, State, Verdict
from etcs_orchestrator.service.limits import MAX_INTEGER, MAX_RUNS, MAX_SELECTORS

Cause = Literal["refused", "storage", "restart", "internal"]
Name = Annotated[str, Field(max_length=200)]
RunId = Annotated[str, Field(max_length=1000)]

UNFINISHED = ("queued", "running")


class Problem(BaseModel):
    detail: str


class CampaignRequest(BaseModel):
    model_config = ConfigDict(extra="forbid")

    select: list[Name] = Field([], max_length=MAX_SELECTORS, description="Case ids and globs.")
    levels: list[Name] = Field([], max_length=50)
    modes: list[Name] = Field([], max_length=50)
    runs: list[RunId] = Field([], max_length=MAX_RUNS, description="Only these run ids.")
    seed: int = Field(0, ge=0, le=MAX_INTEGER)
    name: Name = ""
    operator: Name = Field("", description="Who runs the test, for its record.")
    serial_number: Name = Field("", description="Of the device under test, for the record.")
    scenarios: list[str] = Field([], max_length=MAX_RUNS, description="Texts, for this campaign only.")

    @model_validator(mode="after")
    def _names_something(self) -> Self:
        """A script whose list came out empty does not mean the whole catalogue."""
        given = sorted(self.model_fields_set & {"select", "runs", "scenarios"})
        if given and not (self.select or self.runs or self.scenarios):
            raise ValueError(f"nothing selected: '{given[0]}' is empty; leave it out to run every case")
        return self


class CampaignSummary(BaseModel):
    id: str
    name: str
    state: State
    created: str
    seed: int
    planned: int
    counts: dict[Verdict, int]
    modified: list[str] = []  # Cases with a shipped id and another text; known once it has started.
    operator: str = ""
    serial_number: str = ""
    traces_pruned: str = ""  # When its traces were removed to save space.


class CampaignPage(BaseModel):
    items: list[CampaignSummary]
    total: int
    limit: int
    offset: int


class Campaign(CampaignResult):
    id: str
    name: str = ""
    detail: str = ""  # Why it was interrupted, or that it was resumed.
    cause: Cause | None = None  # Set when interrupted.


class Progress(BaseModel):
    state: State
    planned: int
    done: int


class ScenarioSummary(BaseModel):
    id: str
    title: str
    source: str
    under_test: str
    builtin: bool
    combinations: list[str]
    runs: int


class ScenarioText(ScenarioSummary):
    text: str


class SavedScenario(ScenarioText):
    notices: list[str]  # What was odd about the body, though it could be read.


class ScenarioList(BaseModel):
    items: list[ScenarioSummary]


class DecodeRequest(BaseModel):
    model_config = ConfigDict(extra="forbid")

    kind: Name = Field(examples=["balise"])
    hex: str
    system_version: int | float | None = Field(None, ge=1, le=2.1, description="1, 2 or 2.1.")
