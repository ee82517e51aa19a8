"""A FastAPI route that returns its JSON body, on scriplab's own server settings."""

import os
from typing import Any

import uvicorn
from fastapi import FastAPI

from service.launch.server import server_config

app = FastAPI()


@app.post("/v1/equilibrium")
async def echo(body: dict[str, Any]) -> dict[str, Any]:
    return body


if __name__ == "__main__":
    config = server_config(app)
    config.port = int(os.environ["SCRIPLAB_PORT"])
    uvicorn.Server(config).run()
