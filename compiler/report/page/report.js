// Draws the report. The program's text only ever enters the page as text nodes.

/**
 * @typedef {{file: string, line: number, column: number}} Place
 * @typedef {Place & {text: string}} Cause
 * @typedef {object} Facts
 * @property {string} code
 * @property {string} label
 * @property {"gone" | "light" | "costly"} grade
 * @property {number} cost
 * @property {string} why
 * @property {string} [procedure]
 * @property {Cause[]} causes
 * @property {string[]} values
 * @property {(Place & {name: string | null})[]} [callees]
 * @property {string[]} remaining
 * @typedef {Place & Facts} Site
 * @typedef {object} Report
 * @property {string} title
 * @property {string} analysis
 * @property {boolean} ran
 * @property {Record<string, {before: number, after: number, executed?: number}>} totals
 * @property {Record<string, string>} files
 * @property {Site[]} sites In the order of the source.
 */

const LINES_PER_BLOCK = 100;
const LINE_HEIGHT = 20;
const ROWS_PER_PAGE = 100;
const GRADES = ["gone", "light", "costly"];

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Report} */
const report = JSON.parse(byId("data").textContent);
const fileChooser = /** @type {HTMLSelectElement} */ (byId("file"));
const onlyRemaining = /** @type {HTMLInputElement} */ (byId("only-remaining"));
const greatestCost = report.sites.reduce((most, site) => Math.max(most, site.cost), 1);
const sitesByFile = Map.groupBy(report.sites, (site) => site.file);

/** @type {{title: string, key: (site: Site) => string | number, show: (site: Site) => Node}[]} */
const COLUMNS = [
  { title: "Place", key: () => 0, show: link },
  { title: "Code", key: (site) => site.code, show: (site) => make("code", {}, site.code) },
  { title: "Outcome", key: (site) => site.label, show: badge },
  {
    title: report.ran ? "Executed" : "Estimate",
    key: (site) => site.cost,
    show: (site) => make("div", { class: "number" }, grouped(site.cost)),
  },
];

const view = { file: "", column: COLUMNS.length - 1, descending: true, rows: ROWS_PER_PAGE };
/** @type {Site[]} */
let listed = [];

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** @param {number} count */
function grouped(count) {
  return count.toLocaleString("en-US");
}

/** @param {Place} place */
function positionOf({ file, line, column }) {
  return `${file}:${line}:${column}`;
}

/** @param {Place} place */
function anchorOf(place) {
  return `#${encodeURIComponent(positionOf(place))}`;
}

/** @param {Place} place */
function link(place) {
  return make("a", { href: anchorOf(place) }, positionOf(place).replace(/.*\//, ""));
}

/** @param {Site} site */
function badge(site) {
  return make("span", { class: `mark ${site.grade}` }, site.label);
}

/** From 0 to 1. The root keeps warm sites visible beside the hottest. @param {Site[]} sites */
function heatOf(sites) {
  return Math.sqrt(sites.reduce((most, site) => Math.max(most, site.cost), 0) / greatestCost);
}

/**
 * A site is marked on its first word, so that marks never nest.
 * @param {string} text
 * @param {number} number
 * @param {Site[]} sites
 */
function drawLine(text, number, sites) {
  const line = make("div", { class: "line", id: `L${number}`, "data-number": `${number}` });
  line.style.setProperty("--heat", `${heatOf(sites)}`);
  const characters = [...text];
  const groups = [...Map.groupBy(sites, (site) => site.column - 1)];
  let drawn = 0;
  groups.forEach(([start, group], index) => {
    const limit = groups[index + 1]?.[0] ?? characters.length;
    let end = start + 1;
    while (end < limit && !/[\s()[\]]/.test(characters[end])) end += 1;
    const grade = GRADES.findLast((grade) => group.some((site) => site.grade === grade));
    const attributes = {
      class: `mark ${grade}`,
      href: anchorOf(group[0]),
      title: group.map((site) => site.label).join(", "),
      style: `--weight: ${heatOf(group)}`,
    };
    line.append(characters.slice(drawn, start).join(""));
    line.append(make("a", attributes, characters.slice(start, end).join("")));
    drawn = end;
  });
  line.append(characters.slice(drawn).join(""));
  return line;
}

/** @param {string} file */
function drawSource(file) {
  view.file = fileChooser.value = file;
  const sitesByLine = Map.groupBy(sitesByFile.get(file) ?? [], (site) => site.line);
  const lines = report.files[file].split("\n");
  const drawn = lines.map((text, at) => drawLine(text, at + 1, sitesByLine.get(at + 1) ?? []));
  byId("source").replaceChildren();
  for (let start = 0; start < drawn.length; start += LINES_PER_BLOCK) {
    const block = drawn.slice(start, start + LINES_PER_BLOCK);
    const style = `height: ${block.length * LINE_HEIGHT}px`;
    byId("source").append(make("div", { class: "block", style }, ...block));
  }
}

/** The report puts code between backquotes. @param {string} text */
function prose(text) {
  return text.split("`").map((part, index) => (index % 2 ? make("code", {}, part) : part));
}

/** @param {Site} site */
function explain(site) {
  const times = report.ran ? `${grouped(site.cost)} times: ` : "";
  const pays = site.remaining.join(", ").replaceAll("_", " ");
  const callees = (site.callees ?? []).flatMap((to) => [` ${to.name ?? "lambda"} `, link(to)]);
  const causes = site.causes.map((step) => make("li", {}, link(step), " ", ...prose(step.text)));
  const parts = [
    make("h3", {}, badge(site), " ", make("span", { class: "quiet" }, pays && times + pays)),
    make("p", {}, ...prose(site.why)),
    make("ol", {}, ...causes),
  ];
  if (callees.length > 0) parts.push(make("p", {}, "Calls", ...callees));
  const values = make("code", {}, site.values.join("; "));
  if (site.values.length > 0) parts.push(make("p", {}, "Values: ", values));
  return parts;
}

/** Shows the place that the address names, so that links and the Back button work. */
function showChosen() {
  const position = decodeURIComponent(location.hash.slice(1));
  const [, file, number] = /^(.*):(\d+):\d+$/s.exec(position) ?? [];
  if (!Object.hasOwn(report.files, file)) return;
  if (file !== view.file) drawSource(file);

  const sites = report.sites.filter((site) => positionOf(site) === position);
  const within = sites[0]?.procedure ? ` in ${sites[0].procedure}` : "";
  const heading = make("h2", {}, position, make("span", { class: "quiet" }, within));
  const code = make("code", {}, sites[0]?.code ?? "");
  const focusWasInside = byId("details").contains(document.activeElement);
  byId("details").replaceChildren(heading, code, ...sites.flatMap(explain));
  if (focusWasInside) byId("details").focus();

  document.querySelector(".line.chosen")?.classList.remove("chosen");
  document.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const line = document.getElementById(`L${number}`);
  if (!line) return;
  line.classList.add("chosen");
  const mark = [...line.querySelectorAll("a")].find((mark) => mark.hash === location.hash);
  mark?.setAttribute("aria-current", "true");
  const [box, pane] = [line, byId("source")].map((element) => element.getBoundingClientRect());
  if (box.top < pane.top || box.bottom > pane.bottom) line.scrollIntoView({ block: "center" });
}

function drawTotals() {
  const totals = Object.entries(report.totals);
  const most = Math.max(1, ...totals.flatMap(([, total]) => [total.before, total.after]));
  /** @type {(tag: string, cells: string[]) => HTMLElement[]} */
  const numbers = (tag, cells) =>
    cells.slice(0, report.ran ? 3 : 2).map((cell) => make(tag, { class: "number" }, cell));
  const rows = totals.map(([key, { before, after, executed }]) => {
    const whole = Math.max(before, after, 0.01);
    const left = make("div", { class: "bar", style: `width: ${(100 * after) / whole}%` });
    const bar = make("div", { class: "bar", style: `width: ${(100 * whole) / most}%` }, left);
    const name = make("th", { scope: "row" }, key.replace("_", " "));
    const counts = numbers("td", [before, after, executed ?? 0].map(grouped));
    return make("tr", {}, name, make("td", { class: "bars" }, bar), ...counts);
  });
  const titles = numbers("th", ["Before", "After", "Executed"]);
  const heading = make("tr", {}, make("td", { colspan: "2" }), ...titles);
  byId("totals").append(make("thead", {}, heading), make("tbody", {}, ...rows));
}

function drawSites() {
  const { key } = COLUMNS[view.column];
  listed = report.sites.filter((site) => !onlyRemaining.checked || site.grade !== "gone");
  listed.sort((a, b) => Number(key(a) > key(b)) - Number(key(a) < key(b)));
  if (view.descending) listed.reverse();
  const rows = listed.slice(0, view.rows).map((site) =>
    make("tr", {}, ...COLUMNS.map((column) => make("td", {}, column.show(site)))));
  byId("sites").querySelector("tbody")?.replaceChildren(...rows);
  byId("sites").querySelectorAll("th").forEach((heading, index) => {
    const order = view.descending ? "descending" : "ascending";
    heading.setAttribute("aria-sort", index === view.column ? order : "none");
  });
  byId("more").hidden = listed.length <= view.rows;
}

function drawSiteHeadings() {
  COLUMNS.forEach(({ title }, index) => {
    const isCost = index === COLUMNS.length - 1;
    const button = make("button", { type: "button" }, title);
    button.addEventListener("click", () => {
      view.descending = index === view.column ? !view.descending : isCost;
      view.column = index;
      drawSites();
    });
    byId("sites").querySelector("tr")?.append(make("th", { class: isCost ? "number" : "" }, button));
  });
}

/** @param {KeyboardEvent} event */
function step(event) {
  const direction = { j: 1, k: -1 }[event.key];
  if (!direction || event.ctrlKey || event.metaKey || event.altKey) return;
  const anchors = [...new Set(listed.map(anchorOf))];
  location.hash = anchors[anchors.indexOf(location.hash) + direction] ?? location.hash;
}

document.title = `${report.title}: schemec report`;
byId("title").textContent = report.title;
byId("analysis").textContent = report.analysis;
fileChooser.append(...Object.keys(report.files).map((file) => new Option(file, file)));
drawSource(report.title);
drawTotals();
drawSiteHeadings();
drawSites();
if (!location.hash && listed.length > 0) history.replaceState(null, "", anchorOf(listed[0]));
showChosen();

addEventListener("hashchange", showChosen);
addEventListener("keydown", step);
fileChooser.addEventListener("change", () => drawSource(fileChooser.value));
onlyRemaining.addEventListener("change", drawSites);
byId("more").addEventListener("click", () => {
  view.rows += ROWS_PER_PAGE;
  drawSites();
});
