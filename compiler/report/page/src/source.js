// The source pane, and the menu that chooses its file.

import { GRADES, addressOf, linesOfFile, places, report } from "./data.js";
import { byId, make } from "./elements.js";
import { toneOf } from "./labels.js";

/** @import {Place, Site} from "./data.js" */

const LINES_PER_BLOCK = 100;

/** The pixels of a form that must show after its mark, or else the pane scrolls sideways. */
const ROOM_AFTER_MARK = 60;

const sourcePane = byId("source");
const fileMenu = /** @type {HTMLSelectElement} */ (byId("file"));
const placesOfFile = Map.groupBy(places.values(), (place) => place.file);

/** The heat of what sites still cost. */
const costHeat = heatScale((site) => site.cost);

/** The heat of how often calls were reached, which is all the heat that a removed call has. */
const reachedHeat = heatScale((site) => site.reached ?? 0);

/**
 * The file in the pane, and the place that is highlighted whenever its file is there.
 * @type {{file?: string, place?: Place}}
 */
const inSource = {};

/**
 * Makes a function that rates the hottest of some sites from 0 to 1. The square root keeps warm
 * sites visible beside the hottest in the report.
 * @param {(site: Site) => number} measure
 * @returns {(sites: Site[]) => number}
 */
function heatScale(measure) {
  /** @param {Site[]} sites */
  const greatest = (sites) => sites.reduce((most, site) => Math.max(most, measure(site)), 0);
  const whole = greatest(report.sites) || 1;
  return (sites) => Math.sqrt(greatest(sites) / whole);
}

/**
 * The mark of a place, in the colour of its worst site. A place with no site shows only if chosen.
 * @param {Place} place
 * @param {string} word
 */
function drawMark({ column, sites }, word) {
  if (sites.length === 0) return make("span", { "data-column": `${column}`, tabindex: "-1" }, word);
  const worst = sites.reduce((a, b) => (GRADES.indexOf(b.grade) > GRADES.indexOf(a.grade) ? b : a));
  const attributes = {
    class: toneOf(worst),
    href: addressOf(sites[0]),
    title: sites.map(({ label, tally }) => (tally ? `${label}, ${tally}` : label)).join("\n"),
    style: `--weight: ${worst.grade === "gone" ? reachedHeat(sites) : costHeat(sites)}`,
    "data-column": `${column}`,
  };
  return make("a", attributes, word);
}

/**
 * Draws a line. Each place is marked on its first word, so that marks never nest.
 * @param {string} text
 * @param {number} number
 * @param {Place[]} onLine
 */
function drawLine(text, number, onLine) {
  const line = make("div", { class: "line", id: `L${number}`, "data-number": `${number}` });
  line.style.setProperty("--heat", `${costHeat(onLine.flatMap((place) => place.sites))}`);
  const characters = [...text];
  let drawn = 0;
  onLine.sort((a, b) => a.column - b.column).forEach((place, index) => {
    const start = place.column - 1;
    const limit = index + 1 < onLine.length ? onLine[index + 1].column - 1 : characters.length;
    let end = start + 1;
    while (end < limit && !/[\s()[\]]/.test(characters[end])) end += 1;
    line.append(characters.slice(drawn, start).join(""));
    line.append(drawMark(place, characters.slice(start, end).join("")));
    drawn = end;
  });
  line.append(characters.slice(drawn).join(""));
  return line;
}

/** @param {string} file */
function drawFile(file) {
  inSource.file = fileMenu.value = file;
  const placesOfLine = Map.groupBy(placesOfFile.get(file) ?? [], (place) => place.line);
  const texts = linesOfFile.get(file) ?? [];
  const lines = texts.map((text, at) => drawLine(text, at + 1, placesOfLine.get(at + 1) ?? []));
  sourcePane.replaceChildren();
  for (let start = 0; start < lines.length; start += LINES_PER_BLOCK) {
    const block = lines.slice(start, start + LINES_PER_BLOCK);
    sourcePane.append(make("div", { class: "block", style: `--lines: ${block.length}` }, ...block));
  }
  sourcePane.scrollTo(0, 0);
}

/**
 * Whether `target` is inside the pane from top to bottom, and from side to side.
 * @param {Element} target
 */
function sightOf(target) {
  const [box, pane] = [target, sourcePane].map((element) => element.getBoundingClientRect());
  const left = pane.left + parseFloat(getComputedStyle(sourcePane).scrollPaddingLeft);
  const right = pane.left + sourcePane.clientWidth - ROOM_AFTER_MARK;
  return {
    vertical: box.top >= pane.top && box.bottom <= pane.top + sourcePane.clientHeight,
    horizontal: box.left >= left && box.right <= right,
  };
}

/**
 * Scrolls to `target` along each axis on which it is out of sight. The start of its line shows too,
 * if both fit.
 * @param {Element} target
 */
function reveal(target) {
  if (!sightOf(target).horizontal) sourcePane.scrollLeft = 0;
  const { vertical, horizontal } = sightOf(target);
  target.scrollIntoView({
    block: vertical ? "nearest" : "center",
    inline: horizontal ? "nearest" : "center",
  });
}

/**
 * Highlights `place`, and brings it into sight.
 * @param {Place} place
 */
export function showInSource(place) {
  inSource.place = place;
  if (place.file !== inSource.file) drawFile(place.file);
  sourcePane.querySelector(".chosen")?.classList.remove("chosen");
  sourcePane.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const line = byId(`L${place.line}`);
  const mark = line.querySelector(`[data-column="${place.column}"]`);
  line.classList.add("chosen");
  mark?.setAttribute("aria-current", "true");
  reveal(mark ?? line);
  if (!mark) sourcePane.scrollLeft = 0;
}

/** Moves the focus to the highlighted mark, from which Tab goes on through the source. */
export function focusSource() {
  const mark = /** @type {HTMLElement | null} */ (sourcePane.querySelector("[aria-current]"));
  (mark ?? sourcePane).focus();
}

/** Fills the file menu, and shows the program. */
export function startSource() {
  for (const [isBuiltIn, files] of Map.groupBy(report.files, (file) => file.built_in)) {
    const label = isBuiltIn ? "Built-in libraries" : "Your files";
    const options = files.map(({ name }) => new Option(name, name));
    fileMenu.append(make("optgroup", { label }, ...options));
  }
  fileMenu.addEventListener("change", () => {
    if (fileMenu.value === inSource.place?.file) showInSource(inSource.place);
    else drawFile(fileMenu.value);
  });
  drawFile(report.files[0].name);
}
