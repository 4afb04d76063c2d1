"""What a user does, run by Blender. The tests judge `seen.json`."""

import json
import os
from pathlib import Path
from types import SimpleNamespace

import bmesh
import bpy

bpy.ops.preferences.addon_enable(module="spanwise_blender")
from spanwise_blender import client  # noqa: E402
from spanwise_blender.blender import addon, properties, structure  # noqa: E402

seen = {}


class Layout:
    """Stands in for the sidebar, which needs a window, and keeps the text that it would show."""

    def __init__(self):
        self.shown = []

    def box(self, **options):
        return self

    column = box

    def label(self, text):
        self.shown.append(text)

    def prop(self, owner, name):
        self.shown.append(f"{owner.bl_rna.properties[name].name} = {getattr(owner, name)}")

    def operator(self, name, **options):
        self.shown.append(options.get("text", name))
        return SimpleNamespace()


def drawn(panel):
    layout = Layout()
    panel.draw(SimpleNamespace(layout=layout), bpy.context)
    return layout.shown


def service(state):
    client.SETTINGS.write_text(json.dumps({"port": json.loads(os.environ["PORTS"])[state]}))


def note(name, obj):
    body, shares = bmesh.new(), obj.data.attributes.get("utilisation")
    body.from_mesh(obj.data)
    seen[name] = {
        "volume": body.calc_volume(signed=True),
        "span": getattr(obj.spanwise, "geometry_span", None),
        "utilisation": max(face.value for face in shares.data) if shares else None,
        "colours": sorted({obj.data.materials[face.material_index].name for face in obj.data.polygons}),
        "design": structure.form_of(obj).design,
        **{key: structure.outcome(obj)[key] for key in ("verdict", "checks")},
    }


bpy.ops.spanwise.connect()
seen["add panel"] = drawn(addon.SPANWISE_PT_add)
for family, changes in {
    "printed-bridge": {"geometry_span": 6.0},
    "slab-strengthening": {"slab_span": 5.5, "strengthening_method": "cable-truss"},
    "glulam-strengthening": {"geometry_span": 9.0},
    "clt-floor": {"geometry_span": 3.9},
}.items():
    bpy.ops.spanwise.add(family=family)
    note(f"{family} before", bpy.context.object)
    for name, value in changes.items():
        setattr(bpy.context.object.spanwise, name, value)
    note(family, bpy.context.object)
seen["panels"] = drawn(addon.SPANWISE_PT_inputs) + drawn(addon.SPANWISE_PT_checks)
bpy.context.window_manager.spanwise_all_inputs = True
seen["all inputs"] = drawn(addon.SPANWISE_PT_inputs)
bpy.ops.spanwise.export(filepath="floor.ifc")

# As if an earlier release, which lacked one key, had saved the floor.
floor = bpy.context.object
floor["spanwise_inputs"] = json.dumps([e for e in json.loads(floor["spanwise_inputs"]) if e["key"] != "loads.point"])
service("down")
bpy.ops.wm.save_as_mainfile(filepath=str(Path("model.blend").resolve()))
bpy.ops.preferences.addon_disable(module="spanwise_blender")
bpy.ops.preferences.addon_enable(module="spanwise_blender")
bpy.ops.wm.open_mainfile(filepath=str(Path("model.blend").resolve()))
floor = bpy.data.objects["clt-floor"]
note("reopened", floor)
floor.spanwise.geometry_span = 9
note("down", floor)
service("up")
bpy.ops.spanwise.check()
note("up again", floor)
seen["added key"] = floor.spanwise.loads_point

floor.spanwise.geometry_span = -2
note("bad", floor)
floor.spanwise.fire_duration = 30
floor.spanwise.layup_plies = "40 mm, 40 mm, 40 mm"
floor.spanwise.geometry_span = 3
note("mended", floor)

# Timers do not run without a window, so the two steps that follow an edit are called here.
bpy.ops.spanwise.add(family="printed-bridge")
properties._waiting.add(bpy.context.object.name)
properties._rebuild_waiting()
note("provisional", bpy.context.object)
properties._settle()
note("settled", bpy.context.object)
bpy.context.object.spanwise.analysis_model = "beam"
note("screened", bpy.context.object)

# A document of format 1, put together without the add-on.
folder = Path(os.environ["STORED"])
stored = json.loads((folder / "blender.json").read_text("utf-8"))
bpy.ops.mesh.primitive_cube_add()
floor = bpy.context.object
texts = {**stored, "inputs": (folder / "inputs.json").read_text("utf-8")}
for text, name in stored["properties"].items():
    floor[name] = texts[text]
bpy.ops.wm.save_as_mainfile(filepath=str(Path("stored.blend").resolve()))
bpy.ops.wm.open_mainfile(filepath=str(Path("stored.blend").resolve()))
floor = bpy.context.view_layer.objects.active
seen["stored"] = {"verdict": structure.outcome(floor)["verdict"], "design": structure.form_of(floor).design}
with bpy.context.temp_override(object=floor):
    bpy.ops.spanwise.check()
note("stored, rebuilt", floor)
seen["stored inputs"] = {name: type(getattr(floor.spanwise, name, None)).__name__ for name in stored["inputs"]}
floor.spanwise.geometry_span = 3
note("stored, edited", floor)
Path("seen.json").write_text(json.dumps(seen))
