// The report that the compiler wrote into the page, indexed by place, and the addresses of places.

import { byId } from "./elements.js";

/**
 * @typedef {{file: string, line: number, column: number}} Position
 * @typedef {Position & {text: string}} CauseStep
 * @typedef {Position & {name: string | null}} Callee
 * @typedef {{name: string, text: string, built_in: boolean}} SourceFile
 */

/**
 * @typedef {object} SiteFields
 * @property {string} code
 * @property {string} label The outcome in a few words.
 * @property {string | null} tally How often the site ran, in words.
 * @property {"gone" | "light" | "costly"} grade
 * @property {number} cost
 * @property {number} [reached] How often a call was evaluated, whatever became of it.
 * @property {string} why
 * @property {string | null} procedure
 * @property {CauseStep[]} causes
 * @property {string[]} values
 * @property {Callee[]} [callees] Every call has this list, and no other site does.
 * @property {string[]} remaining
 * @typedef {Position & SiteFields} Site
 */

/**
 * @typedef {object} Report
 * @property {string} title
 * @property {string} analysis
 * @property {boolean} ran
 * @property {string[]} caveats The reasons to distrust the report.
 * @property {string | null} built_in_work What the built-in libraries executed, in a sentence.
 * @property {Record<string, {before: number, after: number, executed?: number}>} totals
 * @property {SourceFile[]} files The program comes first, and the built-in libraries last.
 * @property {Site[]} sites The sites, in the order of `files` and then of the source.
 */

/**
 * A position that the page can show.
 * @typedef {object} PlaceFields
 * @property {Site[]} sites The sites at the position, the costliest first.
 * @property {Site[]} mentions The sites whose explanations link to it, the costliest first.
 * @typedef {Position & PlaceFields} Place
 */

/** @type {Report} */
export const report = JSON.parse(byId("data").textContent);

export const linesOfFile = new Map(report.files.map(({ name, text }) => [name, text.split("\n")]));

/** The grades, from the best outcome to the worst. */
export const GRADES = ["gone", "light", "costly"];

/**
 * Every position that is a site or the target of a link, under its text.
 * @type {Map<string, Place>}
 */
export const places = new Map();

for (const site of report.sites.toSorted(costliestFirst)) {
  ensurePlace(site).sites.push(site);
  for (const target of [...site.causes, ...(site.callees ?? [])]) {
    ensurePlace(target).mentions.push(site);
  }
}

/** @param {Position} position */
function ensurePlace({ file, line, column }) {
  const key = positionText({ file, line, column });
  const place = places.get(key) ?? { file, line, column, sites: [], mentions: [] };
  places.set(key, place);
  return place;
}

/**
 * Orders sites by cost. A site that remains comes before a removed one, even if it never ran.
 * @param {Site} a
 * @param {Site} b
 */
export function costliestFirst(a, b) {
  const worse = GRADES.indexOf(b.grade) - GRADES.indexOf(a.grade);
  return b.cost - a.cost || worse || (b.reached ?? 0) - (a.reached ?? 0);
}

/** @param {Position} position */
export function positionText({ file, line, column }) {
  return `${file}:${line}:${column}`;
}

/**
 * The address of `target`. `#FILE:LINE:COLUMN` names the costliest site at a position, and a
 * suffix `/N` the Nth costliest.
 * @param {Position | Site} target
 */
export function addressOf(target) {
  const text = positionText(target);
  const index = places.get(text)?.sites.findIndex((site) => site === target) ?? 0;
  return `#${encodeURIComponent(text)}${index > 0 ? `/${index + 1}` : ""}`;
}

/**
 * What an address names, or null if that is no line of the report's files.
 * @param {string} address
 * @returns {{place: Place, site: Site | undefined} | null}
 */
export function lookUp(address) {
  const parts = /^#(.*):(\d+):(\d+)(?:\/(\d+))?$/s.exec(decoded(address));
  if (!parts) return null;
  const position = { file: parts[1], line: Number(parts[2]), column: Number(parts[3]) };
  if (linesOfFile.get(position.file)?.[position.line - 1] === undefined) return null;
  const place = places.get(positionText(position)) ?? { ...position, sites: [], mentions: [] };
  return { place, site: place.sites[Number(parts[4]) - 1] ?? place.sites[0] };
}

/**
 * Decodes an address. One that was typed may have a `%` that stands for itself.
 * @param {string} address
 */
function decoded(address) {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}
