"""The engine, the schemas and the client each write out the shapes of replies. They must agree."""

import typing
from collections.abc import Iterator

import pytest
from pydantic import BaseModel

from app.api import create_app
from app.api.schemas.changes import ChangeSchema
from app.api.schemas.graphs import GraphSettingsSchema
from core import LiveGraph
from livecut.client import Client

SCHEMAS = {route.name: getattr(route, "response_model", None) for route in create_app().routes}

ENGINE_METHODS = {
    "apply_events": LiveGraph.apply,
    "read_clustering": LiveGraph.clustering,
    "read_cluster": LiveGraph.cluster,
    "read_community": LiveGraph.community,
    "read_hierarchy": LiveGraph.hierarchy,
    "list_clusters": LiveGraph.cluster_page,
    "list_vertices": LiveGraph.vertex_page,
    "list_edges": LiveGraph.edge_page,
    "read_outline": LiveGraph.outline,
    "search_vertices": LiveGraph.search,
    "read_min_cut": LiveGraph.min_cut,
    "read_cactus": LiveGraph.cactus,
    "list_min_cuts": LiveGraph.min_cuts,
    "read_spectrum": LiveGraph.spectrum,
    "read_cut": LiveGraph.cut,
    "read_cut_tree": LiveGraph.cut_tree,
    "certify_level": LiveGraph.certificate,
    "certify_cluster": LiveGraph.cluster_certificate,
    "certify_min_cut": LiveGraph.min_cut_certificate,
}
ADDED_BY_THE_SERVICE = {"version", "uid", "next_cursor", "replayed"}

CLIENT_METHODS = {
    "set_alphas": Client.choose_alphas,
    "import_file": Client.import_file,
    "read_clustering": Client.clustering,
}


def fields(shape, path=""):
    """The path of every field of a `TypedDict` or a model, and whether it is always there."""
    if typing.is_typeddict(shape):
        found = {
            name: (kind, name in shape.__required_keys__)
            for name, kind in typing.get_type_hints(shape).items()
        }
    elif isinstance(shape, type) and issubclass(shape, BaseModel):
        found = {
            each.alias or name: (each.annotation, each.is_required())
            for name, each in shape.model_fields.items()
        }
    else:
        return {
            name: required for part in typing.get_args(shape) for name, required in fields(part, path).items()
        }
    paths = {}
    for name, (kind, required) in found.items():
        paths |= {path + name: required} | fields(kind, f"{path}{name}.")
    return paths


def returned(method):
    return typing.get_type_hints(method)["return"]


def without(names, paths):
    return {path: required for path, required in paths.items() if path not in names}


@pytest.mark.parametrize("route", ENGINE_METHODS)
def test_a_schema_has_the_fields_of_the_engines_reply(route):
    engine = without({"version", "next"}, fields(returned(ENGINE_METHODS[route])))
    assert engine
    assert without(ADDED_BY_THE_SERVICE, fields(SCHEMAS[route])) == engine


def test_a_description_has_the_engines_settings_and_a_request_takes_them():
    settings = fields(returned(LiveGraph.settings)).keys()
    assert settings <= fields(SCHEMAS["describe_graph"]).keys()
    assert settings == GraphSettingsSchema.model_fields.keys()


@pytest.mark.parametrize("route", CLIENT_METHODS)
def test_the_clients_reply_has_the_fields_of_its_schema(route):
    assert fields(returned(CLIENT_METHODS[route])) == fields(SCHEMAS[route])


def test_the_clients_change_has_the_fields_of_the_feeds_entry():
    assert typing.get_origin(returned(Client.changes)) is Iterator
    assert fields(returned(Client.changes)) == fields(ChangeSchema)
