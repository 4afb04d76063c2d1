"""The routes. Each hands its work to a worker process, so the server itself only moves bytes."""

import mimetypes
import shutil
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import APIRouter, FastAPI, Query, Request, Response, UploadFile
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from spanwise.core.errors import SpanwiseError
from spanwise.core.version import VERSION
from spanwise.plugins.service import assessments, designs, sections
from spanwise.plugins.service.access import Access, Guard, json_response, refusal
from spanwise.plugins.service.bodies import DesignBody, EvaluationBody, Refusal, SectionBody
from spanwise.plugins.service.files import Download, upload_name
from spanwise.plugins.service.hops.routes import routes
from spanwise.plugins.service.workers import JobFailed, Workers

STUDIO = Path(__file__).parents[1] / "studio"
_BINARY: dict[str, Any] = {"content": {"application/octet-stream": {}}}
_REFUSALS: dict[int | str, dict[str, Any]] = {422: {"model": Refusal, "description": "Bad input"}}


def _attachment(file: Download) -> Response:
    name = quote(file.name)
    disposition = f'attachment; filename="{name}"' + (f"; filename*=UTF-8''{name}" if name != file.name else "")
    known = {".zip": "application/zip", ".html": "text/html", ".toml": "application/toml"}
    kind = known.get(Path(file.name).suffix, "application/octet-stream")
    return Response(file.content, media_type=kind, headers={"Content-Disposition": disposition})


def _api(quick: Workers, slow: Workers, lengthy: Workers) -> APIRouter:
    api = APIRouter(prefix="/api", responses=_REFUSALS)

    async def workers_for(body: DesignBody, usual: Workers) -> Workers:
        return lengthy if await quick.run(designs.is_lengthy, body.design, body.set) else usual

    @api.get("/families")
    async def families() -> Response:
        """Every family, with an example and its inputs."""
        return json_response(await quick.run(designs.families))

    @api.post("/evaluate")
    async def evaluate(body: EvaluationBody) -> Response:
        """The JSON of `spanwise check`, and on request the geometry."""
        workers = quick if body.provisional else await workers_for(body, quick)
        options = body.geometry, body.drawings, body.provisional
        return json_response(await workers.run(designs.evaluation, body.design, body.set, *options))

    @api.post("/export/{format}", response_class=Response, responses={200: _BINARY})
    async def export(
        format: str, body: DesignBody, always_zip: Annotated[bool, Query(alias="zip")] = False
    ) -> Response:
        """One format of `spanwise build`, as a zip if it has several files. `toml` is the design file."""
        workers = quick if format == "toml" else await workers_for(body, slow)
        file, verdict = await workers.run(designs.export, format, body.design, body.set, always_zip)
        response = _attachment(file)
        response.headers.update({name: str(value).lower() for name, value in verdict.items()})
        return response

    @api.post("/design", openapi_extra={"requestBody": _BINARY})
    async def design(request: Request) -> Response:
        """The tables of the design file whose bytes are the body."""
        return json_response(await quick.run(designs.design_tables, await request.body()))

    @api.post("/section")
    async def section(body: SectionBody) -> Response:
        """The JSON of `spanwise section`."""
        return json_response(await slow.run(sections.properties, body))

    @api.post("/lca")
    async def lca(
        model: UploadFile,
        map: UploadFile | None = None,
        db: list[UploadFile] | None = None,
        output: assessments.Output = "json",
    ) -> Response:
        """The JSON of `spanwise lca`, the model with its results, or the report as a zip."""
        uploads: dict[Path, UploadFile] = {}

        def placed(upload: UploadFile, fallback: str) -> Path:
            path = Path(upload_name(upload.filename, fallback))
            taken = any(path.name.casefold() == other.name.casefold() for other in uploads)
            path = Path(str(len(uploads)), path) if taken else path
            uploads[path] = upload
            return path

        def save(folder: Path) -> None:
            for path, upload in uploads.items():
                (folder / path).parent.mkdir(exist_ok=True)
                with (folder / path).open("wb") as file:
                    shutil.copyfileobj(upload.file, file)

        paths = placed(model, "model.ifc"), map and placed(map, "map.csv"), [placed(one, "db.csv") for one in db or ()]
        done = await slow.run(assessments.assessment, *paths, output, prepare=save)
        return _attachment(done) if isinstance(done, Download) else json_response(done)

    @api.get("/datasets")
    async def datasets(search: str = "", limit: Annotated[int, Query(ge=1)] = 50) -> Response:
        """The built-in datasets with these words, the closest first. `gwp` is A1-A3 per unit."""
        return json_response(await quick.run(assessments.datasets, search, limit))

    return api


async def _refused(request: Request, error: Exception) -> Response:
    path = request.scope["path"]
    if isinstance(error, SpanwiseError):
        return refusal(422, str(error), error.key, path)
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        key = ".".join(name for name in first["loc"][1:] if isinstance(name, str) and "[" not in name)
        problem = SpanwiseError(first["msg"].lower(), "Send the body that /openapi.json describes.", key)
        return refusal(422, str(problem), key, path)
    if isinstance(error, HTTPException):
        return refusal(error.status_code, error.detail, path=path)
    return refusal(error.status if isinstance(error, JobFailed) else 500, str(error), path=path)


def application(access: Access) -> FastAPI:
    # Separate pools, so that neither an export nor a solid model keeps a slider waiting.
    quick = Workers(4, 60, (designs.__name__,))
    slow = Workers(3, 900)
    # The largest solid model takes 12 GB, so only two run at once.
    lengthy = Workers(2, 900)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        quick.warm()
        try:
            yield
        finally:
            quick.close()
            slow.close()
            lengthy.close()

    # FastAPI's own documentation pages load their scripts from a CDN.
    app = FastAPI(title="Spanwise", version=VERSION, docs_url=None, redoc_url=None, lifespan=lifespan)
    app.add_middleware(Guard, access=access)
    for kind in (SpanwiseError, RequestValidationError, HTTPException, JobFailed):
        app.add_exception_handler(kind, _refused)
    app.include_router(_api(quick, slow, lengthy))
    app.include_router(routes(quick, slow, lengthy))
    # The Windows registry may call a script plain text, which a browser refuses to run.
    mimetypes.add_type("text/javascript", ".js")
    app.mount("/", StaticFiles(directory=STUDIO, html=True, check_dir=False))
    return app
