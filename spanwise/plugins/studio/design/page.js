// The design page: holds the design, and keeps the results in step with it.

import { byId, notify, picksFiles } from "../dom.js";
import { latest } from "../latest.js";
import { ask, download } from "../service.js";
import { startViewer } from "../viewer/viewer.js";
import { showDownloads } from "./downloads.js";
import { draftOf, keep, lastFamily } from "./drafts.js";
import { showDrawings } from "./drawings.js";
import { showFamilies } from "./families.js";
import { showForm } from "./form.js";
import { showProblem, showResults } from "./results.js";
import { valueAt, withValue } from "./tables.js";

const REST_MILLISECONDS = 300;

/** Returns the function that opens a design file. */
export function startDesign({ families, formats }) {
  const showModel = startViewer();
  const familyNamed = (name) => families.find((family) => family.name === name);
  const setState = (state) => (byId("design").dataset.state = state);
  let [tables, form, pause] = [null, null, 0];

  // Each change makes a new revision. The design's own model is `due` for one, and was last `asked` about one.
  let [revision, due, asked, rest] = [0, 0, 0, 0];

  function show(answer) {
    showModel(answer.geometry);
    showDrawings(answer.geometry.drawings);
    showResults(answer, Object.keys(familyNamed(answer.family).screening));
  }

  function settle(answer, error) {
    const field = form.showError(error);
    if (error) showProblem(error, remedy(error, field));
    else form.showDerived(answer.derived);
    byId("design").classList.toggle("outdated", Boolean(error));
    setState(error ? "error" : answer.provisional ? "provisional" : "current");
  }

  const evaluate = latest(
    () => ask("evaluate", { design: tables, geometry: true, provisional: true }),
    ({ answer, error, current }) => {
      // During a drag every answer is overtaken. It still shows, greyed, until the one for the last input arrives.
      if (answer?.family === tables.family) show(answer);
      if (!current || pause) return;
      settle(answer, error);
      // A screening model may refuse a design that the full one takes.
      const screens = Object.keys(familyNamed(tables.family).screening).length > 0;
      if (error ? !screens : !answer.provisional) return;
      rest = setTimeout(() => {
        due = revision;
        evaluateFully();
      }, REST_MILLISECONDS);
    },
  );

  // This takes seconds, so it runs beside the provisional answers, and only for inputs that are at rest.
  const evaluateFully = latest(
    async () => {
      asked = due;
      return asked === revision ? ask("evaluate", { design: tables, geometry: true }) : null;
    },
    ({ answer, error }) => {
      if (asked !== revision) return;
      if (answer) show(answer);
      settle(answer, error);
    },
  );

  /** An opened file may hold a key that the family lacks, and so has no field to mend it in. */
  function remedy({ key }, field) {
    if (field) return ["Go to the input", () => field.control.focus()];
    if (!key || ["format", "family"].includes(key) || valueAt(tables, key) === undefined)
      return ["Try again", () => change(tables)];
    return ["Remove this key", () => begin({ tables: withValue(tables, key, undefined), unsaved: true })];
  }

  function change(next, delay = 0) {
    tables = next;
    revision += 1;
    setState("working");
    clearTimeout(rest);
    clearTimeout(pause);
    const go = () => {
      pause = 0;
      evaluate();
    };
    if (delay) pause = setTimeout(go, delay);
    else go();
  }

  function begin({ tables: start, unsaved = false }) {
    showFamily(start.family);
    form = showForm(familyNamed(start.family), start, (next, delay) => {
      keep(next, true);
      change(next, delay);
    });
    keep(start, unsaved);
    change(start);
  }

  const resume = (family) => begin(draftOf(family.name) ?? { tables: family.example });
  const showFamily = showFamilies(families, resume);
  const mayReplace = (name) =>
    !draftOf(name)?.unsaved || confirm(`Discard your unsaved changes to the ${name} design?`);

  async function open([file]) {
    try {
      const { design, warnings } = await ask("design", file);
      if (!mayReplace(design.family)) return;
      begin({ tables: design });
      notify(warnings.join(" "));
    } catch (error) {
      notify(`${file.name}: ${error.message}`, "bad");
    }
  }

  async function take(format) {
    const design = tables;
    notify(`Writing ${format}…`);
    try {
      const { name, headers } = await download(`export/${format}`, { design });
      const cautions = [
        headers.get("Spanwise-Ok") === "false" && "This design fails its checks.",
        headers.get("Spanwise-Confirmed") === "false" && "This is a screening result, which is not confirmed.",
      ].filter(Boolean);
      notify([`Downloaded ${name}.`, ...cautions].join(" "), cautions.length ? "bad" : "");
      if (format === "toml" && design === tables) keep(design, false);
    } catch (error) {
      notify(`Nothing was downloaded. ${error.message}`, "bad");
    }
  }

  byId("reset").addEventListener(
    "click",
    () => mayReplace(tables.family) && begin({ tables: familyNamed(tables.family).example }),
  );
  byId("save").addEventListener("click", () => take("toml"));
  picksFiles(byId("open"), byId("design-file"), open);
  showDownloads(formats, take);
  resume(familyNamed(lastFamily()) ?? families[0]);
  return open;
}
