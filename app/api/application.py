"""Puts the routes, the error handlers and the OpenAPI page together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from app import dashboard
from app.api import openapi, problems
from app.api.middleware import access
from app.api.middleware.access_log import AccessLog
from app.api.middleware.head import HeadAsGet
from app.api.routes import (
    certificates,
    changes,
    clustering,
    cuts,
    exports,
    graphs,
    health,
    imports,
    metrics,
    min_cut,
    outline,
    pages,
    writes,
)
from app.sessions import Sessions

# Routes are tried in this order, so the most frequent come first.
_ROUTERS = (
    health.router,
    writes.router,
    writes.removals,
    graphs.router,
    imports.router,
    clustering.router,
    pages.router,
    changes.router,
    outline.router,
    min_cut.router,
    cuts.router,
    certificates.router,
    exports.router,
    metrics.router,
)


def create_app(sessions: Sessions | None = None) -> FastAPI:
    """Return the application. By default it keeps its graphs in memory, with the default settings."""
    sessions = sessions or Sessions()

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        async with sessions.running():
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
    app.router.routes[:0] = [route for router in _ROUTERS for route in router.routes]
    app.router.routes += dashboard.routes()
    app.state.sessions = sessions
    app.state.settings = sessions.settings
    app.state.metrics = sessions.metrics
    problems.install(app)
    openapi.install(app, app.state.settings)
    # Each middleware goes around those before it.
    access.install(app, app.state.settings)
    app.add_middleware(AccessLog, app.state.metrics)
    app.add_middleware(HeadAsGet)
    access.install_cors(app, app.state.settings)
    return app
