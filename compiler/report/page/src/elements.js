// Makes elements. The program's text only ever enters the page as text nodes and attribute values.

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
export function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/**
 * Sets the code in one of the report's sentences, which is between backquotes. A backquote inside
 * the code is a quasiquote, and is told apart by the datum that follows it.
 * @param {string} sentence
 */
export function prose(sentence) {
  const parts = sentence.split(/`(.+?)`(?=$|[\s,;:)])/s);
  return parts.map((part, index) => (index % 2 ? make("code", {}, part) : part));
}
