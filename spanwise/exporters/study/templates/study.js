"use strict";
// The first `front` rows are the front. Each chart has one canvas for all variants and one for the chosen one.
const byId = (id) => document.getElementById(id);
const { front, columns } = JSON.parse(byId("data").textContent);
const all = Object.values(columns);
const rows = [...columns.variant.cells.keys()];
const COLOURS = ["#aab3bb", "#1f6fa8", "#d9730d"], INK = "#1c2630", MUTED = "#56626e";
const MAX_LINES = 1500, MAX_UTILISATION = 2;

function text(column, row) {
  const cell = column.cells[row];
  if (cell === null) return "";
  return column.levels ? column.levels[cell] : `${cell} ${column.unit}`.trim();
}
const ranks = rows.map((row) => (row < front ? 2 : ["pass", "screening"].includes(text(columns.verdict, row)) ? 1 : 0));
const title = (column) => column.label + (column.unit ? ` (${column.unit})` : "");

function axisOf(column) {
  const known = column.cells.filter((cell) => cell !== null);
  let low = known.reduce((a, b) => Math.min(a, b), Infinity), high = known.reduce((a, b) => Math.max(a, b), -Infinity);
  // A check with no resistance reads 999, which would squeeze all others into one line.
  const capped = column === columns.utilisation && high > MAX_UTILISATION && low < 1.5;
  if (capped) high = MAX_UTILISATION;
  const at = (value) => (high > low ? (Math.min(value, high) - low) / (high - low) : 0.5);
  let ticks = (column.levels || []).map((level, place) => [place, level.length > 18 ? level.slice(0, 17) + "…" : level]);
  ticks = ticks.filter((_, place) => place % Math.ceil(ticks.length / 12) === 0);
  if (!column.levels && high > low) {
    const rough = Math.max((high - low) / 7, column.whole ? 1 : 0), decade = 10 ** Math.floor(Math.log10(rough));
    const step = decade * [1, 2, 5, 10].find((digit) => digit * decade >= rough * 0.999);
    for (let n = Math.ceil(low / step - 1e-6); n <= high / step + 1e-6; n++) {
      ticks.push([n * step, (capped && n * step >= high ? "≥ " : "") + Number((n * step).toPrecision(8))]);
    }
  } else if (!column.levels) ticks = [[low, String(low)]];
  return { column, at, ticks, filter: null, places: column.cells.map((cell) => (cell === null ? NaN : at(cell))) };
}
const axes = all
  .filter((column) => column.input || (!column.levels && column !== columns.variant))
  .filter((column) => column.cells.some((cell) => cell !== null))
  .map(axisOf);
const goals = axes.filter((axis) => axis.column.goal), inputs = axes.filter((axis) => axis.column.input);
const utilisation = axes.filter((axis) => axis.column === columns.utilisation);
const parallel = [...new Set([...inputs, ...goals, ...utilisation])];
let shown = [], chosen = null, kept = null;

function surface(id, layer) {
  const canvas = byId(id).children[layer], width = canvas.clientWidth, height = canvas.clientHeight;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "12px Helvetica, Arial, sans-serif";
  pen.textBaseline = "middle";
  return { pen, width, height };
}
function stroke(pen, points, colour, width = 1) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y); // A canvas passes over a point that is NaN.
  Object.assign(pen, { strokeStyle: colour, lineWidth: width }).stroke();
}
function write(pen, words, x, y, align, colour = MUTED, room) {
  Object.assign(pen, { textAlign: align, strokeStyle: "#fff", lineWidth: 3, lineJoin: "round", fillStyle: colour });
  pen.strokeText(words, x, y, room);
  pen.fillText(words, x, y, room);
}
function dot(pen, [x, y], radius) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}

function scatterFrame() {
  const { clientWidth: width, clientHeight: height } = byId("scatter");
  const across = axes[byId("across").value], up = axes[byId("up").value];
  const x = (place) => 80 + place * (width - 110), y = (place) => height - 50 - place * (height - 85);
  return { across, up, x, y, point: (row) => [x(across.places[row]), y(up.places[row])] };
}
function drawScatter() {
  const { pen, width, height } = surface("scatter", 0), { across, up, x, y, point } = scatterFrame();
  for (const [value, label] of across.ticks) {
    stroke(pen, [[x(across.at(value)), y(0) + 8], [x(across.at(value)), y(1) - 8]], "#e6eaed");
    write(pen, label, x(across.at(value)), y(0) + 18, "center");
  }
  for (const [value, label] of up.ticks) {
    stroke(pen, [[x(0) - 8, y(up.at(value))], [x(1) + 8, y(up.at(value))]], "#e6eaed");
    write(pen, label, x(0) - 12, y(up.at(value)), "right", MUTED, 66);
  }
  write(pen, title(across.column), width / 2, height - 10, "center", INK);
  write(pen, title(up.column), 2, 10, "left", INK);
  shown.forEach((group, rank) => {
    const crowded = group.length > 1000;
    Object.assign(pen, { fillStyle: COLOURS[rank], globalAlpha: rank === 2 ? 1 : crowded ? 0.45 : 0.7 });
    for (const row of group) dot(pen, point(row), (rank === 2 ? 4.5 : 3) - crowded * 1.2);
  });
}

function parallelFrame() {
  const { clientWidth: width, clientHeight: height } = byId("parallel"), gap = width / parallel.length;
  const x = (index) => gap * (index + 0.5), y = (place) => height - 12 - place * (height - 70);
  return { gap, x, y, line: (row) => parallel.map((axis, index) => [x(index), y(axis.places[row])]) };
}
function drawParallel() {
  const { pen } = surface("parallel", 0), { gap, x, y, line } = parallelFrame();
  let lines = 0;
  shown.forEach((group, rank) => {
    // More lines than this only fill the chart, and slow the filters. The stride is irrational, to suit a grid.
    const some = group.filter((_, index) => ((index * 0.6180339887) % 1) * group.length < MAX_LINES);
    pen.globalAlpha = Math.min(rank === 2 ? 1 : 0.6, (rank === 2 ? 5 : 2.5) / Math.sqrt(some.length));
    for (const row of some) stroke(pen, line(row), COLOURS[rank], rank === 2 && some.length < 200 ? 2 : 1);
    lines += some.length;
  });
  pen.globalAlpha = 1;
  parallel.forEach((axis, index) => {
    stroke(pen, [[x(index), y(0)], [x(index), y(1)]], INK);
    for (const [value, label] of axis.ticks) write(pen, label, x(index) - 5, y(axis.at(value)), "right", INK, gap / 2);
    const [first, ...rest] = axis.column.label.split(/(?<=\.)|(?<=,) /);
    const heading = [first, rest.join(""), axis.column.unit].filter(Boolean);
    heading.forEach((words, n) => write(pen, words, x(index), 10 + 14 * n, "center", INK, gap - 6));
  });
  const count = shown.flat().length;
  byId("count").textContent = `${count} of ${rows.length} shown` + (lines < count ? `, ${lines} of them as lines` : "");
}

function describe(row) {
  const head = document.createElement("b"), file = text(columns.design_file, row);
  head.textContent = `Variant ${text(columns.variant, row)}: ${text(columns.verdict, row)}. `;
  const link = Object.assign(document.createElement("a"), { href: file, textContent: file });
  const figures = [...axes.map((axis) => axis.column), columns.governing].filter((column) => text(column, row));
  byId("chosen").replaceChildren(
    head, file && link, ` ${text(columns.reason, row)} ${text(columns.warnings, row)}`, document.createElement("br"),
    figures.map((column) => `${column.label}: ${text(column, row)}`).join(" · "),
  );
}
function drawChosen() {
  const dots = surface("scatter", 1).pen, { pen } = surface("parallel", 1), { x, y, line } = parallelFrame();
  parallel.forEach(({ filter }, index) => {
    if (filter) stroke(pen, filter.map((place) => [x(index), y(place)]), "#1f557855", 14);
  });
  if (chosen === null) return;
  dots.fillStyle = INK;
  dot(dots, scatterFrame().point(chosen), 6);
  stroke(pen, line(chosen), INK, 2.5);
  describe(chosen);
}
function draw() {
  const filters = parallel
    .filter((axis) => axis.filter)
    .map(({ places, filter }) => [places, Math.min(...filter), Math.max(...filter)]);
  const passing = rows.filter((row) => filters.every(([places, low, high]) => low <= places[row] && places[row] <= high));
  shown = [0, 1, 2].map((rank) => (rank || byId("failing").checked ? passing.filter((row) => ranks[row] === rank) : []));
  drawScatter();
  drawParallel();
  drawChosen();
}

function nearest({ offsetX, offsetY }) {
  const { point } = scatterFrame();
  let best = null, least = 12;
  for (const row of shown.flat()) {
    // The front wins over what lies under it.
    const [x, y] = point(row), distance = Math.hypot(x - offsetX, y - offsetY) - 2 * ranks[row];
    if (distance < least) [best, least] = [row, distance];
  }
  return best;
}
byId("scatter").onpointermove = (event) => { chosen = nearest(event) ?? kept; drawChosen(); };
byId("scatter").onclick = (event) => { chosen = kept = nearest(event); drawChosen(); };
byId("parallel").onpointerdown = (down) => {
  const { gap, y } = parallelFrame(), axis = parallel[Math.floor(down.offsetX / gap)];
  const top = byId("parallel").getBoundingClientRect().top;
  const place = (event) => (y(0) - (event.clientY - top)) / (y(0) - y(1));
  const follow = (event) => {
    axis.filter = Math.abs(event.clientY - down.clientY) < 3 ? null : [place(down), place(event)];
  };
  window.onpointermove = (event) => { follow(event); drawChosen(); };
  window.onpointerup = (event) => { follow(event); window.onpointermove = window.onpointerup = null; draw(); };
  down.preventDefault();
};
byId("clear").onclick = () => { for (const axis of parallel) axis.filter = null; draw(); };

const first = goals[0] ?? axes.at(-1), second = goals[1] ?? utilisation[0] ?? axes[0];
for (const [id, axis] of [["up", first], ["across", second]]) {
  byId(id).append(...axes.map((each, index) => new Option(title(each.column), index, false, each === axis)));
  byId(id).onchange = draw;
}
byId("failing").onchange = window.onresize = draw;
draw();
