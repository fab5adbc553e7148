// Opens reports in headless Chromium, and looks at them as a reader does. SCHEMEC names the
// compiler, and CHROMIUM the browser if it is not on the PATH.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";

/** @import {KeyInput, Page} from "puppeteer-core" */

export const WIDE = { width: 1280, height: 800 };
export const NARROW = { width: 600, height: 800 };

const root = fileURLToPath(new URL("../../../..", import.meta.url));
const target = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
const schemec = process.env.SCHEMEC ?? join(target, "debug/schemec");
const scratch = mkdtempSync(join(tmpdir(), "schemec-page-"));

function findChromium() {
  const paths = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  return paths.find(existsSync) ?? assert.fail("install chromium, or name a browser in CHROMIUM");
}

const browser = await puppeteer.launch({
  executablePath: process.env.CHROMIUM ?? findChromium(),
  pipe: true,
  // Scroll bars take room from the panes, so they must be there as they are for a reader.
  ignoreDefaultArgs: ["--hide-scrollbars"],
  args: [
    "--disable-gpu",
    "--disable-smooth-scrolling",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    // Chromium's sandbox refuses to start as root, as CI often is.
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
  ],
});

after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/**
 * Writes the report on `main.scm`, which is among `files`, and returns the report's address.
 * @param {Record<string, string>} files
 * @param {string[]} flags
 * @param {string} input
 */
export function writeReport(files, flags, input = "") {
  const folder = mkdtempSync(join(scratch, "report-"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const command = ["report", "main.scm", "--format", "html", "-o", "report.html", ...flags];
  execFileSync(schemec, command, { cwd: folder, input, stdio: "pipe" });
  return pathToFileURL(join(folder, "report.html")).href;
}

/**
 * Runs `use` on the page at `address`, and fails if the page throws or asks for another file.
 * @param {string} address
 * @param {{width: number, height: number}} viewport
 * @param {(page: Page) => Promise<void>} use
 */
export async function visit(address, viewport, use) {
  const page = await browser.newPage();
  /** @type {unknown[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("request", (request) => {
    if (request.url().split("#")[0] !== address.split("#")[0]) faults.push(request.url());
  });
  try {
    await page.setViewport(viewport);
    await page.goto(address);
    assert.deepEqual(faults, []);
    await use(page);
    assert.deepEqual(faults, []);
  } finally {
    await page.close();
  }
}

/**
 * Waits for the events of the last action, and for the frame that shows their effect.
 * @param {Page} page
 */
export function settle(page) {
  return page.evaluate(() =>
    new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
}

/**
 * @param {Page} page
 * @param {KeyInput[]} keys
 */
export async function press(page, ...keys) {
  for (const key of keys) {
    await page.keyboard.press(key);
    await settle(page);
  }
}

/**
 * @param {Page} page
 * @param {string} selector
 */
export async function click(page, selector) {
  await page.click(selector);
  await settle(page);
}

/**
 * Types a new ending for the page's address.
 * @param {Page} page
 * @param {string} hash
 */
export async function goTo(page, hash) {
  await page.evaluate((hash) => (location.hash = hash), hash);
  await settle(page);
}

/**
 * Presses Tab until the focus is on `selector`, and fails if that takes more than `most` presses.
 * @param {Page} page
 * @param {string} selector
 * @param {number} most
 */
export async function tabTo(page, selector, most) {
  for (let presses = 0; !(await hasFocus(page, selector)); presses += 1) {
    assert.ok(presses < most, `${selector} is more than ${most} Tabs away`);
    await press(page, "Tab");
  }
}

/**
 * @param {Page} page
 * @param {string} selector
 */
export function hasFocus(page, selector) {
  return page.evaluate((selector) => document.activeElement?.matches(selector), selector);
}

/**
 * The text of each element that matches `selector`.
 * @param {Page} page
 * @param {string} selector
 */
export function texts(page, selector) {
  return page.$$eval(selector, (all) => all.map((element) => element.textContent));
}

/**
 * The text of the first element that matches `selector`, of which there must be one.
 * @param {Page} page
 * @param {string} selector
 */
export function text(page, selector) {
  return page.$eval(selector, (element) => element.textContent);
}

/**
 * Whether both ends of the first match of `selector` show, neither scrolled away nor covered.
 * @param {Page} page
 * @param {string} selector
 */
export function isInSight(page, selector) {
  return page.$eval(selector, (element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const corners = [[left + 3, top + 3], [right - 3, bottom - 3]];
    return corners.every(([x, y]) => element.contains(document.elementFromPoint(x, y)));
  });
}
