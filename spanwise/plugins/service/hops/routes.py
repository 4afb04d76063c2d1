"""`GET /<component>` and `POST /solve`."""

from typing import Any

from fastapi import APIRouter, Response

from spanwise.plugins.service.access import json_response
from spanwise.plugins.service.designs import is_lengthy
from spanwise.plugins.service.hops import family, section
from spanwise.plugins.service.hops.protocol import Component, Solve, call, description
from spanwise.plugins.service.workers import Workers
from spanwise.systems.family import installed


def _component(name: str) -> Component:
    return section.COMPONENT if name == section.COMPONENT.name else family.component(name)


def _described(name: str) -> dict[str, Any]:
    return description(_component(name))


def _solved(request: Solve) -> bytes:
    component = _component(request.component)
    given = call(component, request)
    return section.solve(given) if component is section.COMPONENT else family.solve(component, given)


def routes(quick: Workers, slow: Workers, lengthy: Workers) -> APIRouter:
    router = APIRouter(tags=["Hops"])

    def offer(name: str) -> None:
        @router.api_route(f"/{name}", methods=["HEAD"], include_in_schema=False)
        @router.get(f"/{name}", summary=f"The inputs and outputs of {name}")
        async def describe() -> Response:
            return json_response(await quick.run(_described, name))

    for name in (*sorted(installed()), section.COMPONENT.name):
        offer(name)

    @router.post("/solve")
    async def solve(request: Solve) -> Response:
        """Solve the component that `pointer` names. Messages come under `errors` and `warnings`."""
        if request.component == section.COMPONENT.name:
            workers = slow
        else:
            workers = lengthy if await quick.run(is_lengthy, {"family": request.component}, {}) else quick
        return json_response(await workers.run(_solved, request))

    return router
