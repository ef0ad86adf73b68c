"""Liveness and readiness."""

from fastapi import APIRouter, Request, Response

from app.api.encoding import json_response
from app.api.openapi import PROBLEMS
from app.api.routing import sessions_of
from app.api.schemas.graphs import HealthSchema

# Not strict: probes add query parameters of their own, to get past caches.
router = APIRouter(tags=["Health"])

_OK = b'{"status":"ok"}'


@router.get("/livez", response_model=HealthSchema, operation_id="livez", summary="Is the server alive?")
async def livez() -> Response:
    """Answers at once, also while the engine compiles."""
    return json_response(_OK)


@router.get(
    "/readyz",
    response_model=HealthSchema,
    responses={503: PROBLEMS["5XX"]},
    operation_id="readyz",
    summary="Is the server ready?",
)
async def readyz(request: Request) -> Response:
    """200 once the engine is compiled and while the store answers, else 503."""
    await sessions_of(request).check_ready()
    return json_response(_OK)
