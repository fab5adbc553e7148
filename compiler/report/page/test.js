// Uses the page in headless Chromium. SCHEMEC names the compiler, and CHROMIUM the browser.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";

/** @typedef {import("puppeteer-core").Page} Page */

const PROGRAM = `(import (scheme base) (scheme read) (scheme write))
(define slots (make-vector 9 #f)) ; </script><b id="injected">
(define (total n sum)
  (if (= n 0) sum (total (- n 1) (+ sum (car (vector-ref slots (remainder n 2)))))))
(vector-fill! slots (list (read)))
(write "😀") (write (total (read) 0))
`;

const target = process.env.CARGO_TARGET_DIR ?? "../../../target";
const schemec = process.env.SCHEMEC ?? resolve(target, "debug/schemec");
const folder = mkdtempSync(join(tmpdir(), "schemec-page-"));
const browser = await puppeteer.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  // Chromium's sandbox refuses to start as root, as CI often is.
  args: process.getuid?.() === 0 ? ["--no-sandbox"] : [],
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/**
 * Runs `use` on the report of `program`, and fails at any error or request of the page's.
 * @param {string} program
 * @param {string[]} flags
 * @param {(page: Page) => Promise<void>} use
 */
async function withReport(program, flags, use) {
  writeFileSync(join(folder, "main.scm"), program);
  const command = ["report", "main.scm", "--format", "html", "-o", "report.html", ...flags];
  execFileSync(schemec, command, { cwd: folder, input: "2 50", stdio: "pipe" });
  const address = pathToFileURL(join(folder, "report.html")).href;
  const page = await browser.newPage();
  /** @type {unknown[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("request", (request) => request.url() === address || faults.push(request.url()));
  await page.setViewport({ width: 1280, height: 800 });
  await page.goto(address);
  await use(page);
  assert.deepEqual(faults, []);
}

/** @type {(page: Page, selector: string) => Promise<string[]>} */
const texts = (page, selector) => page.$$eval(selector, (all) => all.map((it) => it.textContent));

/** @type {(page: Page, position: string) => Promise<unknown>} */
const chosen = (page, position) => page.waitForSelector(`#details h2::-p-text(${position})`);

test("the source stays text, with a mark on the first word of each site", () =>
  withReport(PROGRAM, ["--run"], async (page) => {
    assert.equal((await texts(page, ".line")).join("\n"), PROGRAM);
    assert.equal(await page.$("#injected"), null);
    assert.deepEqual(await texts(page, "#L6 a"), ["(write", "(write", "(total", "(read"]);
    assert.match((await texts(page, "#totals tbody tr"))[0], /^calls\d+$/);
  }));

test("a click explains a site, and each cause is a link", () =>
  withReport(PROGRAM, ["--run"], async (page) => {
    await page.click("#L4 a::-p-text(car)");
    await chosen(page, "main.scm:4:41");
    assert.match((await texts(page, "#details"))[0], /50 times: type checks.*may be #f.*Values: /);
    await page.click("#details li a");
    await page.waitForSelector("#L2.chosen");
  }));

test("the keyboard steps through the table, and sorts it", () =>
  withReport(PROGRAM, ["--run"], async (page) => {
    const places = [...new Set(await texts(page, "#sites td:first-child"))];
    await page.keyboard.press("j");
    await chosen(page, places[1]);
    await page.keyboard.press("k");
    await chosen(page, places[0]);

    const costs = async () => (await texts(page, "#sites td:last-child")).map(Number);
    const descending = await costs();
    assert.deepEqual(descending, [...descending].sort((a, b) => b - a));
    assert.ok(descending[0] >= 50);
    await page.focus("#sites th:last-child button");
    await page.keyboard.press("Enter");
    assert.deepEqual(await costs(), descending.reverse());

    await page.focus("#source");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await chosen(page, "main.scm:2:15");
  }));

test("it follows the colour scheme", () =>
  withReport(PROGRAM, [], async (page) => {
    for (const [value, paper] of [["light", "rgb(255, 255, 255)"], ["dark", "rgb(20, 23, 27)"]]) {
      await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
      assert.equal(await page.$eval("body", (it) => getComputedStyle(it).backgroundColor), paper);
    }
  }));

test("the last site of 10,000 lines can be reached", () => {
  const definition = (/** @type {unknown} */ _, /** @type {number} */ n) =>
    `(define (f${n} x)\n  (cons (car x)\n        (cdr x)))\n(write (f${n} (read)))\n`;
  const program = `${PROGRAM.split("\n")[0]}\n${Array.from({ length: 2500 }, definition).join("")}`;
  return withReport(program, ["-O0"], async (page) => {
    assert.equal((await page.$$("#sites tbody tr")).length, 100);
    await page.evaluate(() => (location.hash = encodeURIComponent("main.scm:10001:8")));
    const mark = await page.waitForSelector("#L10001 [aria-current]");
    assert.ok(await mark?.isIntersectingViewport());
  });
});
