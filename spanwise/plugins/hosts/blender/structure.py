"""A structure is a mesh object with custom properties, which a .blend keeps even without the add-on."""

from __future__ import annotations

import json
from functools import lru_cache
from typing import Any

import bpy

from .. import client
from ..form import Form
from . import mesh

# Saved files hold these names.
DESIGN, INPUTS, RESULT = "spanwise_design", "spanwise_inputs", "spanwise_result"


def is_structure(obj: Any) -> bool:
    return obj is not None and obj.type == "MESH" and DESIGN in obj and INPUTS in obj


@lru_cache(maxsize=32)
def _parsed(design: str, inputs: str) -> Form:
    return Form(json.loads(design), json.loads(inputs))


def form_of(obj: Any) -> Form:
    return _parsed(obj[DESIGN], obj[INPUTS])


def store(obj: Any, form: Form) -> None:
    obj[DESIGN], obj[INPUTS] = json.dumps(form.design), json.dumps(form.inputs)


def outcome(obj: Any) -> dict[str, Any]:
    """The verdict, the checks and the notes, if they belong to the design as it is now. `ok` is None if not checked."""
    saved: dict[str, Any] = json.loads(obj.get(RESULT, "{}"))
    return saved if saved.get("design") == obj[DESIGN] else _unchecked("an input has changed.")


def _unchecked(reason: str) -> dict[str, Any]:
    return {"ok": None, "verdict": f"Not checked: {reason}", "checks": [], "notes": []}


def withdraw(obj: Any, reason: str) -> None:
    obj[RESULT] = json.dumps({**_unchecked(reason), "design": obj[DESIGN]})
    if obj.mode != "EDIT":
        if obj.data.users > 1:
            # A linked duplicate has a design of its own, whose colours still hold.
            obj.data = obj.data.copy()
        mesh.grey_out(obj.data)


def is_settled(obj: Any) -> bool:
    """Return whether the object has a verdict from the model that its design asks for."""
    shown = outcome(obj)
    return shown["ok"] is not None and not shown.get("provisional")


def rebuild(obj: Any, provisional: bool = False) -> None:
    """Check the design and replace the mesh. After a failure, the last good mesh stays, in grey.

    With `provisional`, a family that has a screening model answers from that, which is fast enough for a slider.
    """
    if obj.mode == "EDIT":
        withdraw(obj, "leave Edit Mode, and press Check.")
        return
    form = form_of(obj)
    try:
        family = client.family(form.design["family"])
        store(obj, form.described_by(family["inputs"]))
        request = {"design": form.design, "geometry": True, "drawings": False}
        if provisional and family.get("screening"):
            request["provisional"] = True
        result = client.ask("evaluate", request)
    except client.ServiceError as error:
        withdraw(obj, f"{error} The shape is the last good one.")
        return
    old = obj.data
    obj.data = mesh.build(obj.name, result["geometry"], bpy.context.scene.unit_settings.scale_length)
    if not old.users:
        bpy.data.meshes.remove(old)
    obj[RESULT] = json.dumps(
        {
            "design": obj[DESIGN],
            "ok": result["ok"],
            "confirmed": client.is_confirmed(result),
            "provisional": result.get("provisional", False),
            "verdict": client.verdict(result, family["version"]),
            "checks": client.check_lines(result),
            "notes": client.notes(result),
        }
    )


def create(family: str, collection: Any) -> Any:
    form = Form.new(client.family(family))
    obj = bpy.data.objects.new(family, bpy.data.meshes.new(family))
    collection.objects.link(obj)
    store(obj, form)
    rebuild(obj)
    return obj
