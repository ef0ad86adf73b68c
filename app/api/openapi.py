"""The parts of the OpenAPI document that FastAPI cannot derive, as routes read their own bodies."""

from typing import Any

from fastapi import FastAPI
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from app.api.middleware.access import is_public
from app.api.problems import MEDIA_TYPE
from app.api.schemas.values import ProblemSchema
from app.runtime.settings import Settings

DESCRIPTION = """
Keeps the clustering hierarchy and all minimum cuts of changing graphs current, with certificates.
The setting `method` chooses between exact cut clustering and proven clusters of high modularity.

Create a graph with `PUT /v1/graphs/{graph}`, send edges to `/events`, and read `/clustering`.
Every accepted write raises the graph's `version` by one, and every read names the version that it shows.
Every failure is an RFC 9457 problem document with a stable `code`; a refused write changes nothing.
"""

TAGS = [
    {"name": "Graphs", "description": "Graphs and their settings."},
    {"name": "Writes", "description": "Each request is one write: all or nothing."},
    {"name": "Clustering", "description": "Without `alpha`, the kept level of highest modularity."},
    {"name": "Listings", "description": "Paged: pass `next_cursor` back as `cursor` until it is null."},
    {"name": "Minimum cut", "description": "Of the whole graph, or of one component."},
    {"name": "Spectrum and cuts", "description": "The clusterings at all alphas, and cuts between pairs."},
    {"name": "Certificates", "description": "Flows that prove an answer. Quantities are exact strings."},
    {"name": "Changes", "description": "What each write did, as pages or as a live stream."},
    {"name": "Files", "description": "The graph and its clusters, for other programs."},
    {"name": "Health", "description": "For load balancers and orchestrators."},
]

_TOKEN = {
    "type": "http",
    "scheme": "bearer",
    "description": "The server's `--token`, or its `--read-token` for reads. Not needed if it has none.",
}
_REFERENCE = "#/components/schemas/{model}"
_referenced: list[type[BaseModel]] = []


def _content(media_type: str, model: type[BaseModel]) -> dict[str, Any]:
    _referenced.append(model)
    return {media_type: {"schema": {"$ref": _REFERENCE.format(model=model.__name__)}}}


PROBLEMS: dict[int | str, dict[str, Any]] = {
    "4XX": {"description": "Refused; nothing has changed.", "content": _content(MEDIA_TYPE, ProblemSchema)},
    "5XX": {
        "description": "The server is not ready, or failed.",
        "content": _content(MEDIA_TYPE, ProblemSchema),
    },
}


def json_body(model: type[BaseModel]) -> dict[str, Any]:
    """Return the `openapi_extra` of a route that takes this model as its body."""
    required = any(field.is_required() for field in model.model_fields.values())
    return {"requestBody": {"required": required, "content": _content("application/json", model)}}


def _without_tuples(schema: Any) -> None:
    """Many tools cannot read `prefixItems`. A row keeps its length, and its description gives the order."""
    if isinstance(schema, dict) and "prefixItems" in schema:
        items = schema.pop("prefixItems")
        kinds = [item for index, item in enumerate(items) if item not in items[:index]]
        schema["items"] = {"anyOf": kinds} if len(kinds) > 1 else kinds[0]
    if isinstance(schema, dict | list):
        for part in schema.values() if isinstance(schema, dict) else schema:
            _without_tuples(part)


def _without_suffix(part: Any, key: str = "") -> Any:
    """Publish `ClusterSchema` as `Cluster`. The suffix only tells it from the engine's class of that name."""
    if isinstance(part, list):
        return [_without_suffix(item) for item in part]
    if isinstance(part, dict):
        rename = key == "schemas"
        return {
            name.removesuffix("Schema") if rename else name: _without_suffix(item, name)
            for name, item in part.items()
        }
    is_name = isinstance(part, str) and (key == "title" or part.startswith("#/components/"))
    return part.removesuffix("Schema") if is_name else part


def _offer_token(document: dict[str, Any], required: bool) -> None:
    document["components"]["securitySchemes"] = {"token": _TOKEN}
    for path, operations in document["paths"].items():
        if not is_public(path):
            for operation in operations.values():
                operation["security"] = [{"token": []}] if required else [{"token": []}, {}]


def install(app: FastAPI, settings: Settings) -> None:
    """Have the application complete the document that FastAPI derives."""
    derive = app.openapi

    def complete() -> dict[str, Any]:
        document = derive()
        schemas = document["components"]["schemas"]
        if (
            "securitySchemes" not in document["components"]
        ):  # FastAPI keeps the document, so this is done once
            # Replies are derived again, because FastAPI drops the nulls from their examples.
            replies = [model for route in app.routes if (model := getattr(route, "response_model", None))]
            models = [*_referenced, *replies]
            _, derived = models_json_schema(
                [(model, "validation") for model in models], ref_template=_REFERENCE
            )
            schemas.update(derived["$defs"])
            _without_tuples(schemas)
            document.update(_without_suffix(document))
            _offer_token(document, required=bool(settings.token))
        return document

    app.openapi = complete  # type: ignore[method-assign]
