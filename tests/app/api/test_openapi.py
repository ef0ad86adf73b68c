"""The OpenAPI document is whole, and true of every route."""

import re

import pytest
from pydantic import BaseModel

from app.api import create_app
from app.api.schemas.values import Shape
from tests.app.support import GRAPH, ok, refused

pytestmark = pytest.mark.anyio

APP = create_app()
DOCUMENT = APP.openapi()
SCHEMAS = DOCUMENT["components"]["schemas"]
ROUTES = [route for route in APP.routes if route.path.startswith("/v1/graphs/")]
EXISTING = {"u": "a", "v": "b", "vertex": "a", "source": "a", "target": "x"}
NEED_A_VERTEX = ("read_community", "read_cut")


def published(model):
    return model.__name__.removesuffix("Schema")


def subclasses(model):
    return {model}.union(*map(subclasses, model.__subclasses__()))


async def send_example(http, route, **query):
    """Send the documented body, and the required parameters."""
    (method,) = route.methods
    operation = DOCUMENT["paths"][route.path][method.lower()]
    required = [p["name"] for p in operation["parameters"] if p["in"] == "query" and p["required"]]
    content = operation.get("requestBody", {}).get("content", {})
    body = {}
    if "text/plain" in content:
        body["content"] = content["text/plain"]["example"]
    elif content:
        body["json"] = SCHEMAS[content["application/json"]["schema"]["$ref"].split("/")[-1]]["examples"][0]
    parameters = {name: EXISTING[name] for name in required} | query
    return await http.request(method, route.path.format(graph="g", id=1), params=parameters, **body)


each_route = pytest.mark.parametrize("route", ROUTES, ids=lambda route: route.name)


@each_route
async def test_the_example_works_and_the_reply_has_just_the_documented_fields(friends, route):
    response = await send_example(friends, route)
    assert response.is_success, response.text
    if route.response_model:
        route.response_model.model_validate_json(response.content, strict=True, extra="forbid")


@each_route
async def test_if_version_guards_every_route(friends, route):
    if route.name != "create_graph":
        refused(await send_example(friends, route, if_version=0), 409, "version_conflict", "version 1")
        assert ok(await friends.get(GRAPH))["version"] == 1
        assert (await send_example(friends, route, if_version=1)).is_success


@each_route
async def test_if_uid_guards_every_route_and_a_version_comes_with_its_uid(friends, route):
    if route.name != "create_graph":
        uid = ok(await friends.get(GRAPH))["uid"]
        refused(await send_example(friends, route, if_uid="another"), 409, "graph_replaced", uid)
        response = await send_example(friends, route, if_uid=uid)
        assert response.is_success
        assert not route.response_model or response.json()["uid"] == uid


@each_route
async def test_a_missing_graph_and_an_unknown_parameter(http, route):
    refused(await send_example(http, route, verison=1), 422, "invalid_request", "verison")
    if route.name not in ("create_graph", "import_file"):
        refused(await send_example(http, route), 404, "unknown_graph", "'g'")


async def test_replies_about_an_empty_graph_fit_too(http):
    await http.put(GRAPH, json={"alphas": [1]})
    for route in ROUTES:
        if route.methods == {"GET"} and "{id}" not in route.path and route.name not in NEED_A_VERTEX:
            response = await send_example(http, route)
            assert response.is_success, response.text
            if route.response_model:
                route.response_model.model_validate_json(response.content, strict=True, extra="forbid")


def test_every_example_fits_its_schema():
    models: list[type[BaseModel]] = [model for model in subclasses(Shape) if published(model) in SCHEMAS]
    examples = [(model, shown) for model in models for shown in SCHEMAS[published(model)].get("examples", ())]
    assert len(examples) > 20
    for model, shown in examples:
        model.model_validate(shown, extra="forbid")


def test_every_reference_resolves():
    assert set(re.findall(r"#/components/schemas/([\w-]+)", str(DOCUMENT))) == SCHEMAS.keys()


async def test_the_page_needs_no_other_host(http):
    page = (await http.get("/docs")).text
    assert "://" not in page
    links = re.findall(r"""(?:src=|href=|url: )["']([^"']+)""", page)
    assert len(links) >= 3
    for link in links:
        assert (await http.get(link)).status_code == 200
