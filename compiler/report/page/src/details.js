// The details pane, which explains the chosen site.

import { addressOf, positionText } from "./data.js";
import { byId, make, prose } from "./elements.js";
import { badge, link, operationName } from "./labels.js";

/** @import {Place, Position, Site} from "./data.js" */

const detailsPane = byId("details");

/**
 * The sites that the pane explains.
 * @type {Site[]}
 */
let explained = [];

/**
 * Explains one site. Its links to `place`, which is the chosen one, are highlighted.
 * @param {Site} site
 * @param {Place} place
 */
function explain(site, place) {
  /** @param {Position} target */
  const linkTo = (target) => {
    const anchor = link(target);
    const isChosen = place.sites.length === 0 && addressOf(target) === addressOf(place);
    if (isChosen) anchor.setAttribute("aria-current", "true");
    return anchor;
  };
  const steps = site.causes.map((step) => make("li", {}, linkTo(step), " ", ...prose(step.text)));
  const callees = (site.callees ?? []).map((callee) =>
    [make("code", {}, callee.name ?? "lambda"), " at ", linkTo(callee)]);
  // The label of any other site already names all that it pays for.
  const partsOfCall = site.callees ? site.remaining.filter((key) => key !== "calls") : [];
  return make(
    "article",
    {},
    make("h3", {}, badge(site), " ", make("span", { class: "quiet" }, site.tally ?? "")),
    make("p", { class: "why" }, ...prose(site.why)),
    ...(steps.length > 0 ? [make("ol", {}, ...steps)] : []),
    ...titledList("Calls", callees, ", "),
    ...titledList("Needs", partsOfCall.map((key) => [operationName(key)]), ", "),
    ...titledList("Values", site.values.map((value) => [make("code", {}, value)]), "; "),
  );
}

/**
 * A paragraph that lists `items`, or nothing if there are none.
 * @param {string} title
 * @param {(Node | string)[][]} items
 * @param {string} separator
 */
function titledList(title, items, separator) {
  if (items.length === 0) return [];
  const parts = items.flatMap((item) => [separator, ...item]).slice(1);
  return [make("p", {}, make("span", { class: "quiet" }, `${title}: `), ...parts)];
}

/**
 * Explains `site` and then the others at `place`. For a place that is no site, it shows an
 * explanation that leads there, so that a chain of causes can be followed step by step.
 * @param {Place} place
 * @param {Site | undefined} site
 */
export function showDetails(place, site) {
  const heading = make("h2", {}, positionText(place));
  const summary = make("p", { class: "summary" });
  if (site) {
    explained = [site, ...place.sites.filter((other) => other !== site)];
    if (site.procedure) heading.append(make("span", { class: "quiet" }, ` in ${site.procedure}`));
    summary.append(make("code", {}, site.code));
  } else {
    const mention = explained.find((it) => place.mentions.includes(it)) ?? place.mentions.at(0);
    explained = mention ? [mention] : [];
    summary.append("The report has no site here.");
    if (mention) {
      summary.append(" This place helps to explain ", link(mention), ", ");
      summary.append(make("code", {}, mention.code), ":");
    }
  }
  detailsPane.replaceChildren(heading, summary, ...explained.map((it) => explain(it, place)));
  detailsPane.scrollTo(0, 0);
}

/** Moves the focus to the pane or, within a chain of causes, to the step that is being shown. */
export function focusDetails() {
  const step = /** @type {HTMLElement | null} */ (detailsPane.querySelector("[aria-current]"));
  (step ?? detailsPane).focus();
}
