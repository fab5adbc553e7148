// The table of totals, and the table of sites.

import { costliestFirst, report } from "./data.js";
import { byId, make } from "./elements.js";
import { badge, link, operationName } from "./labels.js";

/** @import {Site} from "./data.js" */

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {string} kind The class of its cells. Columns of numbers first sort downwards.
 * @property {(a: Site, b: Site) => number} compare The ascending order.
 * @property {(site: Site) => Node | string} show
 */

const ROWS_PER_PAGE = 100;

const sourceOrder = new Map(report.sites.map((site, index) => [site, index]));

/** @type {Column} */
const REACHED = {
  title: "Reached",
  kind: "number",
  compare: (a, b) => (a.reached ?? -1) - (b.reached ?? -1),
  show: (site) => (site.reached === undefined ? "" : grouped(site.reached)),
};

/** @type {Column} */
const COST = {
  title: report.ran ? "Executed" : "Estimate",
  kind: "number",
  compare: (a, b) => costliestFirst(b, a),
  show: (site) => (site.grade === "gone" ? "" : grouped(site.cost)),
};

/** @type {Column[]} */
const COLUMNS = [
  {
    title: "Place",
    kind: "place",
    compare: (a, b) => (sourceOrder.get(a) ?? 0) - (sourceOrder.get(b) ?? 0),
    show: link,
  },
  {
    title: "Code",
    kind: "code",
    compare: (a, b) => a.code.localeCompare(b.code),
    show: (site) => make("code", { title: site.code }, site.code),
  },
  {
    title: "Outcome",
    kind: "outcome",
    compare: (a, b) => a.label.localeCompare(b.label),
    show: badge,
  },
  ...(report.ran ? [REACHED] : []),
  COST,
];

/**
 * The sites that each radio button lists, and the column that it ranks them by.
 * @type {Record<string, {admits: (site: Site) => boolean, rank: Column}>}
 */
const SELECTIONS = {
  remaining: { admits: (site) => site.grade !== "gone", rank: COST },
  calls: { admits: (site) => site.callees !== undefined, rank: report.ran ? REACHED : COST },
  all: { admits: () => true, rank: COST },
};

const siteRows = /** @type {HTMLTableSectionElement} */ (byId("site-rows"));

const table = {
  selection: SELECTIONS.remaining,
  column: COST,
  descending: true,
  /** The selected sites in the table's order, of which only the first have rows yet. */
  listed: /** @type {Site[]} */ ([]),
  /** The listed site that was chosen last, from which `j` and `k` go on. Sorting clears it. */
  cursor: /** @type {Site | undefined} */ (undefined),
};

/** @param {number} count */
function grouped(count) {
  return count.toLocaleString("en-US");
}

function drawTotals() {
  const totals = Object.entries(report.totals);
  const most = Math.max(1, ...totals.flatMap(([, total]) => [total.before, total.after]));
  /** @type {(tag: string, cells: string[]) => HTMLElement[]} */
  const numbers = (tag, cells) =>
    cells.slice(0, report.ran ? 3 : 2).map((cell) => make(tag, { class: "number" }, cell));
  const rows = totals.map(([key, { before, after, executed }]) => {
    const whole = Math.max(before, after);
    const left = make("div", { class: "bar", style: `width: ${(100 * after) / (whole || 1)}%` });
    const bar = make("div", { class: "bar", style: `width: ${(100 * whole) / most}%` }, left);
    const name = make("th", { scope: "row" }, operationName(key));
    const counts = numbers("td", [before, after, executed ?? 0].map(grouped));
    return make("tr", {}, name, make("td", { class: "bars" }, bar), ...counts);
  });
  const titles = numbers("th", ["Before", "After", "Executed"]);
  const heading = make("tr", {}, make("td", { colspan: "2" }), ...titles);
  byId("totals").append(make("thead", {}, heading), make("tbody", {}, ...rows));
}

/** Adds the next page of rows. */
function drawMoreRows() {
  const start = siteRows.rows.length;
  for (const site of table.listed.slice(start, start + ROWS_PER_PAGE)) {
    const cells = COLUMNS.map(({ kind, show }) => make("td", { class: kind }, show(site)));
    siteRows.append(make("tr", site === table.cursor ? { class: "chosen" } : {}, ...cells));
  }
  byId("more").hidden = siteRows.rows.length === table.listed.length;
}

/**
 * Lists the selected sites again, sorted by `column`.
 * @param {Column} column
 * @param {boolean} descending
 */
function listSites(column, descending) {
  Object.assign(table, { column, descending, cursor: undefined });
  table.listed = report.sites.filter(table.selection.admits);
  table.listed.sort((a, b) => (descending ? column.compare(b, a) : column.compare(a, b)));
  byId("site-headings").querySelectorAll("th").forEach((heading, index) => {
    const order = descending ? "descending" : "ascending";
    heading.setAttribute("aria-sort", COLUMNS[index] === column ? order : "none");
  });
  byId("no-sites").hidden = table.listed.length > 0;
  siteRows.replaceChildren();
  drawMoreRows();
}

/** @param {Column} column */
function drawHeading(column) {
  const button = make("button", { type: "button" }, column.title);
  button.addEventListener("click", () =>
    listSites(column, column === table.column ? !table.descending : column.kind === "number"));
  return make("th", { scope: "col", class: column.kind }, button);
}

/**
 * Highlights the row of `site`, if the table lists it.
 * @param {Site} site
 */
export function showInTable(site) {
  const index = table.listed.indexOf(site);
  if (index < 0) return;
  table.cursor = site;
  siteRows.querySelector(".chosen")?.classList.remove("chosen");
  siteRows.rows.item(index)?.classList.add("chosen");
}

/**
 * Moves to the next row or the previous one, if there is one, and returns the site of that row.
 * @param {number} direction
 */
export function stepInTable(direction) {
  if (table.listed.length === 0) return undefined;
  const from = table.cursor ? table.listed.indexOf(table.cursor) : -1;
  const index = Math.max(0, Math.min(from + direction, table.listed.length - 1));
  while (siteRows.rows.length <= index) drawMoreRows();
  showInTable(table.listed[index]);
  siteRows.rows[index].scrollIntoView({ block: "nearest" });
  return table.listed[index];
}

/** Draws both tables. */
export function startTables() {
  drawTotals();
  byId("site-headings").append(...COLUMNS.map(drawHeading));
  listSites(COST, true);
  byId("selection").addEventListener("change", ({ target }) => {
    table.selection = SELECTIONS[/** @type {HTMLInputElement} */ (target).value];
    listSites(table.selection.rank, true);
  });
  byId("more").addEventListener("click", () => {
    const firstNew = siteRows.rows.length;
    drawMoreRows();
    siteRows.rows[firstNew].querySelector("a")?.focus();
  });
}
