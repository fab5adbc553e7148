// Starts the page, and keeps its panes on the place that the address names, so that links and the
// Back button work.

import { addressOf, costliestFirst, lookUp, report } from "./data.js";
import { focusDetails, showDetails } from "./details.js";
import { byId, make, prose } from "./elements.js";
import { focusSource, showInSource, startSource } from "./source.js";
import { showInTable, startTables, stepInTable } from "./tables.js";

/** The direction in which each key steps through the table. */
const STEP_KEYS = new Map([["j", 1], ["k", -1]]);

function drawHeader() {
  document.title = `${report.title}: schemec report`;
  byId("title").textContent = report.title;
  byId("analysis").textContent = report.analysis;
  byId("legend-unreached").hidden = !report.ran;
  const notes = report.caveats.map((caveat) => make("p", { class: "caveat" }, ...prose(caveat)));
  if (report.built_in_work) notes.push(make("p", {}, ...prose(report.built_in_work)));
  byId("notes").append(...notes);
}

/** Shows the place that the address names, and returns whether it names one. */
function showAddress() {
  const target = lookUp(location.hash);
  if (!target) return false;
  showDetails(target.place, target.site);
  showInSource(target.place);
  if (target.site) showInTable(target.site);
  return true;
}

/** Shows the address, and moves the focus to where the keys scroll its explanation. */
function followAddress() {
  if (showAddress()) focusDetails();
}

/**
 * Goes to an address. The browser sends no event if it is already there, though the file menu or
 * scrolling may have taken the place out of sight.
 * @param {string} address
 */
function goTo(address) {
  if (address === location.hash) followAddress();
  else location.hash = address;
}

/** @param {MouseEvent} event */
function onClick({ target }) {
  const anchor = target instanceof Element ? target.closest("a") : null;
  if (anchor?.hash === location.hash) followAddress();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Escape") focusSource();
  const direction = STEP_KEYS.get(event.key);
  if (!direction) return;
  // The file menu would otherwise jump to a file whose name begins with the letter.
  event.preventDefault();
  const site = stepInTable(direction);
  if (site) goTo(addressOf(site));
}

drawHeader();
startSource();
startTables();
// Where the panes are stacked, the totals would leave the table of sites no room.
byId("totals-fold").toggleAttribute("open", !matchMedia("(max-width: 800px)").matches);
if (!showAddress() && report.sites.length > 0) {
  const costliest = report.sites.reduce((a, b) => (costliestFirst(a, b) <= 0 ? a : b));
  history.replaceState(null, "", addressOf(costliest));
  showAddress();
}

addEventListener("hashchange", followAddress);
addEventListener("click", onClick);
addEventListener("keydown", onKey);
