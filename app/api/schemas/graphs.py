"""Graphs and their settings."""

from typing import Annotated, Any, Literal

from pydantic import ConfigDict, Field

from app.api.schemas.values import (
    Alpha,
    AlphaInput,
    Body,
    JumpInput,
    ResolutionInput,
    Shape,
    Versioned,
    WindowInput,
    example,
)
from app.api.schemas.writes import Conditional
from core.model.settings import Clock, MethodName, MinCutMode
from core.model.values import MAX_PRECISION


class GraphSettingsSchema(Body):
    model_config = example(alphas=["1/2"], min_cut=True, precision=6)

    alphas: list[AlphaInput] = Field(default=[])
    """The levels of the hierarchy. A smaller alpha gives larger clusters."""
    min_cut: MinCutMode = True
    """Keep the minimum cut current with every write, or that of the largest component, or neither."""
    precision: Annotated[int, Field(ge=0, le=MAX_PRECISION)] = 6
    """The decimals of a weight. Fixed once the graph exists."""
    window: WindowInput = None
    clock: Clock | None = None
    """What moves the window: the newest `time` seen, or the server's clock. Fixed once the graph exists.

    Default: `event` if the first edge has a `time`, else `server`.
    """
    drop_isolated: bool = False
    """Remove a vertex when its last edge goes."""
    steady: Annotated[int, Field(ge=0)] = 0
    """Edge events for which clusters may be held although the exact ones moved. Only for `cut`."""
    method: MethodName = "cut"
    """`cut` is the exact cut clustering. `modularity` gives clusters of high modularity, each with a proof.

    A new graph of the method `modularity` without `alphas` has one level, at 1/100.
    """
    resolution: ResolutionInput = 1
    max_jump: JumpInput = None


def _without_defaults(schema: dict[str, Any]) -> None:
    """A generated client would send the defaults, and so reset what its user left out."""
    schema["examples"] = [{"alphas": ["1/2", "3"]}]
    for field in schema["properties"].values():
        field.pop("default", None)


class SettingsChangeSchema(Conditional, GraphSettingsSchema):
    """A setting that is left out stays as it is."""

    model_config = ConfigDict(json_schema_extra=_without_defaults)


class StatsSchema(Shape):
    events: int
    """Events applied so far."""
    flows: int
    """Flow computations that the clustering has needed so far."""
    min_cut_flows: int
    """Those that the minimum cut has needed."""
    min_cut_solves: int
    """How often the minimum cut was computed from scratch."""


class GraphDescriptionSchema(Versioned):
    model_config = example(
        name="friends",
        version=1,
        alphas=["0.5"],
        min_cut=True,
        precision=6,
        window=None,
        clock=None,
        drop_isolated=False,
        steady=0,
        method="cut",
        resolution=1.0,
        max_jump=None,
        vertices=4,
        edges=3,
        clock_time=None,
        pending_expiries=0,
        stats={"events": 3, "flows": 2, "min_cut_flows": 0, "min_cut_solves": 1},
    )

    name: str
    alphas: list[Alpha]
    min_cut: MinCutMode
    precision: int
    window: float | None
    """In seconds."""
    clock: Clock | None
    """Null until the first edge has chosen it."""
    drop_isolated: bool
    steady: int
    method: MethodName
    resolution: float
    max_jump: float | None
    """In seconds."""
    vertices: int
    edges: int
    clock_time: float | None
    """The time on the window's clock as of the last write, in epoch seconds. Null until it has seen one."""
    pending_expiries: int
    """How many additions the window has yet to take off."""
    stats: StatsSchema


class GraphListSchema(Shape):
    graphs: list[GraphDescriptionSchema]
    next_cursor: str | None = None
    """Present with `limit` or `cursor`. Null on the last page."""


class CompileProgressSchema(Shape):
    """Counts of kernels."""

    done: int
    total: int


class HealthSchema(Shape):
    model_config = example(status="ok")

    status: Literal["ok"]
    compiling: CompileProgressSchema | None = None
    """Present in the reply of `/readyz` while the engine compiles."""
