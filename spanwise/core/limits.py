"""The most that each input may hold. docs/limits.md lists these for users, and a test holds the two together."""

from spanwise.core.errors import SpanwiseError

MB = 1_000_000

DESIGN_BYTES = 1 * MB
DESIGN_DEPTH = 32
DESIGN_VALUES = 50_000

SIMULATED_DEFECTS = 2_000_000_000
SOLID_BYTES = 12_000 * MB

STUDY_VARIANTS = 100_000
STUDY_WORKERS = 256
SIZE_VALUES = 2000
SIZE_ROWS = 500

DXF_BYTES = 30 * MB
RHINO_BYTES = 100 * MB
DRAWING_OBJECTS = 100_000
DRAWING_POINTS = 1_000_000
BLOCK_DEPTH = 16
SPLINE_FIT_POINTS = 1000
SPLINE_DEGREE = 32

MESH_BYTES = 500 * MB
STEP_BYTES = 200 * MB
MESH_FACES = 10_000_000
BODIES = 100_000
ASSEMBLY_DEPTH = 50

SECTION_SEGMENTS = 500_000
SECTION_CORNERS = 200_000
SECTION_LOOPS = 10_000
SECTION_STATIONS = 1000

IFC_BYTES = 2000 * MB
IFC_DEPTH = 200
IFC_KERNEL_DEPTH = 1000
IFC_PARTS = 100_000

TABLE_BYTES = 100 * MB
TABLE_ROWS = 200_000
TABLE_LINES = 2_000_000
TABLE_VALUES = 20_000_000
JSON_DEPTH = 64

UNPACKED_BYTES = 200 * MB
ARCHIVE_FILES = 50_000

RESULTS_BYTES = 2000 * MB

REQUEST_BYTES = 2 * MB
ROUTE_BYTES = {"/solve": 50 * MB, "/api/section": 150 * MB, "/api/lca": 1000 * MB}


def require(count: int, most: int, what: str, fix: str, key: str = "") -> None:
    """Call this before the work that `count` measures, so that a refusal is quick."""
    if count > most:
        raise SpanwiseError(f"exceeds the limit of {most:,} {what}", fix, key)


def require_size(size: int, most: int, fix: str) -> None:
    if size > most:
        raise SpanwiseError(f"is larger than the limit of {most / MB:g} MB", fix)
