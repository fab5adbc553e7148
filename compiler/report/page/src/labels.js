// The links and badges by which the panes refer to a site.

import { addressOf, positionText, report } from "./data.js";
import { make } from "./elements.js";

/** @import {Position, Site} from "./data.js" */

const shortNames = new Map(report.files.map(({ name }) => [name, shortName(name)]));

/**
 * The shortest ending of a file's path that tells it from every other file in the report.
 * @param {string} path
 */
function shortName(path) {
  const others = report.files.map(({ name }) => `/${name}`).filter((name) => name !== `/${path}`);
  const endings = path.split("/").map((_, start, parts) => parts.slice(start).join("/"));
  return endings.findLast((ending) => !others.some((name) => name.endsWith(`/${ending}`))) ?? path;
}

/** @param {Position} target */
export function link(target) {
  const { file, line, column } = target;
  const text = positionText({ file: shortNames.get(file) ?? file, line, column });
  return make("a", { href: addressOf(target), title: positionText(target) }, text);
}

/**
 * The classes that colour a site.
 * @param {Site} site
 */
export function toneOf(site) {
  return `mark ${site.reached === 0 ? "unreached" : site.grade}`;
}

/** @param {Site} site */
export function badge(site) {
  return make("span", { class: toneOf(site) }, site.label);
}

/**
 * The words for a key of the totals, such as `type_checks`.
 * @param {string} key
 */
export function operationName(key) {
  return key.replaceAll("_", " ");
}
