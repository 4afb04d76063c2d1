// The verdict, the impacts and the checks.

import { bar, byId, el, fill, listed } from "../dom.js";
import { carbon, impactTiles, tile } from "../impacts.js";
import { against, figure } from "../units.js";

// As `Check.ok` and `Check.shown_utilisation`: a check that fails never reads 1.00.
const holds = ({ utilisation }) => utilisation != null && utilisation <= 1 + 1e-9;
const size = (check) => check.utilisation ?? Infinity;
const shown = (check) =>
  check.utilisation == null ? "∞" : Math.max(check.utilisation, holds(check) ? 0 : 1.01).toFixed(2);

function showVerdict(kind, headline, ...rest) {
  byId("verdict").className = kind;
  fill(byId("verdict"), el("h2", {}, headline), ...rest);
}

function checkRow(check, open) {
  const summary = el(
    "summary",
    {},
    el("span", {}, check.title),
    bar(size(check)),
    el("b", {}, shown(check), !holds(check) && " fails"),
  );
  const lines = [against(check), check.clause, [check.place, check.combination].filter(Boolean).join(" · ")];
  const kind = holds(check) ? "check" : "check fail";
  return el(
    "details",
    { class: kind, "data-id": check.id, open },
    summary,
    lines.map((line) => el("p", {}, line)),
  );
}

function carbonRows({ by_material: materials, alternatives }) {
  const rows = [
    ...Object.entries(materials).map(([name, { gwp }]) => [name, carbon(gwp), ""]),
    ...Object.entries(alternatives).map(([name, { gwp }]) => [`Or: ${name}`, carbon(gwp), "other"]),
  ];
  const most = Math.max(...rows.map(([, value]) => value ?? 0)) || 1;
  return rows.map(([name, value, kind]) =>
    el("li", { class: kind }, el("span", {}, name), bar(value / most), el("b", {}, figure(value))),
  );
}

/** The class, the headline and the remark of a verdict. A result that is not confirmed is never a "pass". */
function verdictOf({ ok, confirmed, provisional, checks }, screeningKeys) {
  const failing = `${checks.filter((check) => !holds(check)).length} of ${checks.length} checks fail`;
  if (confirmed) return ok ? ["pass", `All ${checks.length} checks hold`] : ["fail", failing];
  const found = ok ? "No check fails" : failing;
  if (provisional) return ["screening", "Provisional", `${found} in screening. The full model is being calculated…`];
  const remedy = screeningKeys.length ? `Set ${screeningKeys.join(" and ")} to its default` : "Use the full model";
  const remark = `screening, which may be on the unsafe side. ${remedy} for a confirmed verdict.`;
  return ok ? ["screening", "Screening only", `${found} in ${remark}`] : ["fail", failing, `This is ${remark}`];
}

/** `screeningKeys` are the inputs that choose the family's screening model. */
export function showResults(result, screeningKeys) {
  const checks = result.checks.toSorted((a, b) => size(b) - size(a));
  const [kind, headline, remark] = verdictOf(result, screeningKeys);
  const warned =
    result.warnings.length > 0 && ` · ${result.warnings.length} warning${result.warnings.length > 1 ? "s" : ""}`;
  showVerdict(
    kind,
    headline,
    el("b", {}, shown(checks[0])),
    el("p", {}, `Governs: ${checks[0].title}`, warned),
    remark && el("p", {}, remark),
  );
  byId("checks").classList.toggle("screening", !result.confirmed);

  const mass = result.quantities.reduce((sum, quantity) => sum + quantity.mass, 0);
  const label = result.geometry.parts.some((part) => part.existing) ? "Added mass" : "Mass";
  fill(byId("tiles"), impactTiles("design", result.impacts), tile("design-mass", label, figure(mass), "kg"));
  fill(byId("carbon"), carbonRows(result.impacts));
  const open = new Set([...byId("checks").querySelectorAll("[open]")].map((row) => row.dataset.id));
  fill(
    byId("checks"),
    checks.map((check) => checkRow(check, open.has(check.id))),
  );
  fill(byId("warnings"), listed(result.warnings));
  fill(byId("not-checked"), listed(result.not_checked));
}

/** Takes the place of the verdict, which was about another design. */
export function showProblem(error, [label, onclick]) {
  showVerdict("unknown", "Not checked", el("p", {}, error.message), el("button", { type: "button", onclick }, label));
}
