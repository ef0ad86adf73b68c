"""Liveness and readiness."""

from fastapi import APIRouter, Request, Response

from app.api.encoding import encode, json_response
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
    """200 while the stored graphs can be served, else 503. Small graphs can be while the engine compiles."""
    sessions = sessions_of(request)
    await sessions.check_ready()
    compiling = sessions.kernels.compiling
    return json_response(encode({"status": "ok", "compiling": compiling}) if compiling else _OK)
