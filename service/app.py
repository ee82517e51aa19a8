"""The FastAPI app."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware
from fastapi_offline import FastAPIOffline

import scriplab
from service.backend import Backend
from service.http.access import AccessControl
from service.http.compression import Compression
from service.http.observation import Observation
from service.http.prefix import PathPrefix
from service.http.problems import answer_errors_with_problems
from service.metrics import RequestMetrics
from service.openapi import DESCRIPTION, refine_openapi
from service.routes import (
    analysis,
    design,
    files,
    networks,
    operations,
    presentations,
    simulations,
    steering,
)
from service.routes.manual import add_manual
from service.routes.workbench import add_workbench
from service.settings import Settings

_COMPRESSED_FROM_BYTES = 8192


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    yield
    app.state.backend.close()


def create_app(settings: Settings) -> FastAPI:
    app = FastAPIOffline(
        title="scriplab",
        version=scriplab.__version__,
        description=DESCRIPTION,
        redoc_url=None,
        root_path=settings.root_path,
        lifespan=_lifespan,
        generate_unique_id_function=lambda route: route.name,
        separate_input_output_schemas=False,
        # Swagger UI would otherwise send the document's address to an outside validator.
        swagger_ui_parameters={"validatorUrl": None, "tryItOutEnabled": True},
    )
    app.state.backend = Backend(settings)
    app.state.metrics = RequestMetrics()
    for router in (
        analysis.router,
        design.router,
        design.bulk_router,
        networks.router,
        files.router,
        steering.router,
        presentations.router,
        simulations.router,
        operations.router,
    ):
        app.include_router(router)
    add_workbench(app)
    add_manual(app)
    answer_errors_with_problems(app)
    refine_openapi(app)

    # The last one added is the first to see a request.
    app.add_middleware(Compression, minimum_size=_COMPRESSED_FROM_BYTES, compresslevel=1)
    app.add_middleware(AccessControl, settings=settings)
    if settings.allowed_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.allowed_origins,
            allow_methods=["GET", "POST", "DELETE"],
            allow_headers=["*"],
            expose_headers=["Location", "Retry-After", "X-Request-ID"],
        )
    app.add_middleware(Observation, metrics=app.state.metrics)
    if settings.root_path:
        app.add_middleware(PathPrefix, prefix=settings.root_path)
    return app
