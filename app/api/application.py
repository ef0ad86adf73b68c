"""Puts the routes, the error handlers and the OpenAPI page together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from app import dashboard, demo
from app.api import openapi, problems
from app.api.middleware import access
from app.api.middleware.access_log import Observer
from app.api.middleware.head import HeadAsGet
from app.api.routes import (
    certificates,
    changes,
    clustering,
    exports,
    graphs,
    health,
    imports,
    metrics,
    min_cut,
    outline,
    pages,
    studies,
    writes,
)
from app.sessions import Sessions
from app.sessions.background_queries import Studies

# Routes are tried in this order, so the most frequent come first.
_MODULES = (
    health,
    writes,
    graphs,
    imports,
    clustering,
    pages,
    changes,
    outline,
    min_cut,
    studies,
    certificates,
    exports,
    metrics,
)


def create_app(sessions: Sessions | None = None) -> FastAPI:
    sessions = sessions or Sessions()

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        async with sessions.running(), demo.running(sessions):
            yield

    app = FastAPIOffline(
        title="livecut",
        version=version("livecut"),
        description=openapi.DESCRIPTION,
        openapi_tags=openapi.TAGS,
        lifespan=lifespan,
        redirect_slashes=False,
        redoc_url=None,
        static_url="/docs/static",
        swagger_ui_parameters={"validatorUrl": None},
    )
    # Not `include_router`, which matches each request's path twice.
    app.router.routes[:0] = [route for module in _MODULES for route in module.router.routes]
    app.router.routes += dashboard.routes()
    app.state.sessions = sessions
    app.state.settings = sessions.settings
    app.state.metrics = sessions.metrics
    app.state.studies = Studies()
    app.state.open_streams = 0
    problems.install(app)
    openapi.install(app, app.state.settings)
    # Each middleware goes around those before it.
    access.install(app, app.state.settings)
    app.add_middleware(Observer, app.state.metrics)
    app.add_middleware(HeadAsGet)
    access.install_cors(app, app.state.settings)
    return app
