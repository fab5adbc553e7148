// Uses the page as a reader does: with the mouse, with the keyboard alone, and in a narrow window.

import assert from "node:assert/strict";
import { test } from "node:test";
import { NARROW, WIDE, click, goTo, hasFocus, isInSight, press, settle } from "./browser.js";
import { tabTo, text, texts, visit, writeReport } from "./browser.js";

/** @import {Page} from "puppeteer-core" */

const IMPORTS = "(import (scheme base) (scheme read) (scheme write))";

/** The program has sites of each kind, a hot inlined call on line 8 and a dead one on line 9. */
const PROGRAM = `${IMPORTS}
(define slots (make-vector 9 #f)) ; </script><b id="injected">
(define (total n sum)
  (if (= n 0) sum (total (- n 1) (+ sum (car (vector-ref slots (remainder n 2)))))))
(vector-fill! slots (list (read)))
(write "😀") (write (total (read) 0))
(define (twice x) (cons x x))
(do ((n (read) (- n 1))) ((= n 0)) (vector-set! slots 3 (twice n)))
(when (eof-object? slots) (twice 0))
(write (reverse (read)))
`;
const LONG_LIST = `(${"a ".repeat(500)})`;
const counted = writeReport({ "main.scm": PROGRAM }, ["--run"], `2 50 8000 ${LONG_LIST}`);
const failed = writeReport({ "main.scm": PROGRAM }, ["--run"], "x 50");
const estimated = writeReport({ "main.scm": PROGRAM }, []);

/** The `car` and the `cdr` on line 2 each have a chain of causes that is longer than the pane. */
const CHAIN = `${IMPORTS} (define (last) (vector-ref v12 (read))) (define (show)
(write (car (last))) (write (cdr (last))))
(define v0 (make-vector 9 #f))
${Array.from({ length: 12 }, (_, n) =>
  `(define v${n + 1} (make-vector (read) (vector-ref v${n} (read))))`).join("\n")}
(vector-set! v0 (read) (cons 1 2))
(show)
`;
const chained = writeReport({ "main.scm": CHAIN }, []);

/** The `vector-ref` keeps its bounds check, and loses its type check. */
const INDEX = `${IMPORTS} (define slots (make-vector 9 #f)) (vector-fill! slots (read))
(write (vector-ref slots (char->integer (read))))`;
const indexed = writeReport({ "main.scm": INDEX }, []);

/** @param {string} name */
const library = (name) => `(define-library (${name} util) (import (scheme base)) (export ${name})
  (include "../twice.scm")
  (begin (define (${name} x) (first (cdr x)))))`;
const SEVERAL_FILES = {
  "main.scm": `${IMPORTS} (import (a util) (b util))\n(write (list (a (read)) (b (read))))\n`,
  "a/util.sld": library("a"),
  "b/util.sld": library("b"),
  "twice.scm": "(define (first x) (car x))",
};
const several = writeReport(SEVERAL_FILES, ["--all"]);

/** @type {(page: Page) => Promise<string>} */
const chosenPosition = async (page) => (await text(page, "#details h2")).split(" in ")[0];

/** @type {(page: Page) => Promise<string[][]>} */
const rows = (page) =>
  page.$$eval("#sites tbody tr", (all) =>
    all.map((row) => [...row.cells].map((it) => it.textContent)));

/** @type {(page: Page) => Promise<number>} */
const detailsScroll = (page) => page.$eval("#details", (pane) => pane.scrollTop);

test("the source stays text, with a mark on the first word of each site", () =>
  visit(counted, WIDE, async (page) => {
    assert.equal((await texts(page, ".line")).join("\n"), PROGRAM);
    assert.equal(await page.$("#injected"), null);
    assert.deepEqual(await texts(page, "#L6 a"), ["(write", "(write", "(total", "(read"]);
    assert.match(await text(page, "#totals tbody tr"), /^calls\d+$/);
  }));

test("a click explains a site, and each cause is a link", () =>
  visit(counted, WIDE, async (page) => {
    await click(page, "#L4 a::-p-text(car)");
    assert.equal(await chosenPosition(page), "main.scm:4:41");
    assert.match(await text(page, "#details"), /type check 50 times.*may be #f.*Values: /);
    await click(page, "#details li a");
    assert.equal(await text(page, "#L2.chosen [aria-current]"), "(make-vector");
    await page.goBack();
    await settle(page);
    assert.equal(await chosenPosition(page), "main.scm:4:41");
  }));

test("a removed call shows how often it was reached, unlike one that never ran", () =>
  visit(counted, WIDE, async (page) => {
    await click(page, "#L8 a::-p-text(twice)");
    assert.equal(await text(page, "#details h3"), "inlined call reached 8,000 times");
    const [hot, cold] = await Promise.all(["#L8", "#L9"].map((line) =>
      page.$eval(`${line} a::-p-text(twice)`, (mark) => getComputedStyle(mark).backgroundColor)));
    assert.notEqual(hot, cold);
    assert.deepEqual(await texts(page, "#source .unreached"), ["(twice"]);

    await click(page, "#selection [value=calls]");
    const calls = (await rows(page)).map((row) => row.slice(1, 4));
    const inlined = calls.find(([code]) => code === "(twice n)");
    assert.deepEqual(inlined, ["(twice n)", "inlined call", "8,000"]);
    assert.deepEqual(calls.at(-1), ["(twice 0)", "dead call", "0"]);
    assert.match(calls[0][2], /^8,00\d$/);
  }));

test("the page says what built-in code executed, and that the run failed", async () => {
  await visit(counted, NARROW, async (page) => {
    assert.match(await text(page, "#notes"), /^Built-in code executed [\d,]+ more .*--all adds/);
    assert.ok(await isInSight(page, "#notes p"));
  });
  await visit(failed, NARROW, async (page) => {
    assert.match(await text(page, "#notes p"), /^The run failed \(exit status: 70\)/);
    assert.ok(await isInSight(page, "#notes p"));
  });
  await visit(estimated, WIDE, async (page) => assert.equal(await text(page, "#notes"), ""));
});

test("counts read as English, and no label is said twice", async () => {
  await visit(counted, WIDE, async (page) => {
    await click(page, "#L2 a");
    assert.deepEqual(await texts(page, "#details h3"), ["allocation once"]);
  });
  await visit(estimated, WIDE, async (page) => {
    await click(page, "#L4 a::-p-text(+)");
    assert.equal((await text(page, "#details")).match(/overflow check/g)?.length, 1);
  });
});

for (const viewport of [WIDE, NARROW]) {
  const size = `${viewport.width}x${viewport.height}`;

  test(`at ${size}, j and k show each row's own reason first, and its mark`, () =>
    visit(counted, viewport, async (page) => {
      const listed = await rows(page);
      assert.ok(new Set(listed.map(([place]) => place)).size < listed.length, "a shared place");
      for (const [place, , outcome] of listed) {
        assert.equal(await chosenPosition(page), place);
        assert.equal(await text(page, "#details h3 .mark"), outcome);
        for (const selector of ["#details .why", "#source [aria-current]", "#sites .chosen a"]) {
          assert.ok(await isInSight(page, selector), `${selector} of ${place}`);
        }
        await press(page, "j");
      }
      await press(page, "k");
      assert.equal(await chosenPosition(page), listed.at(-2)?.[0]);
    }));

  test(`at ${size}, a mark explains what remains before what was removed`, () =>
    visit(indexed, viewport, async (page) => {
      await click(page, "#L2 a::-p-text(vector-ref)");
      const outcomes = await texts(page, "#details h3 .mark");
      assert.deepEqual(outcomes, ["bounds check", "type check removed"]);
    }));

  test(`at ${size}, the keyboard scrolls the details, which start again at the next site`, () =>
    visit(`${chained}#main.scm:2:8`, viewport, async (page) => {
      assert.ok(!(await isInSight(page, "#details li:last-child")));
      await tabTo(page, "#details", 2);
      await press(page, "ArrowDown");
      assert.ok((await detailsScroll(page)) > 0);
      await press(page, "End");
      assert.ok(await isInSight(page, "#details li:last-child"));
      await click(page, "#L2 a::-p-text(cdr)");
      assert.ok(!(await isInSight(page, "#details li:last-child")), "the next is as long");
      assert.equal(await detailsScroll(page), 0);
    }));

  test(`at ${size}, the keyboard alone goes from a mark to its cause, and on`, () =>
    visit(`${counted}#main.scm:4:34`, viewport, async (page) => {
      await press(page, "Escape", "Tab", "Enter");
      assert.equal(await chosenPosition(page), "main.scm:4:41");
      await tabTo(page, "#details li a", 1);
      await press(page, "Enter");
      assert.equal(await chosenPosition(page), "main.scm:2:15");
      await press(page, "Escape");
      assert.ok(await hasFocus(page, "#L2 a"));
    }));

  test(`at ${size}, the keyboard alone selects and sorts the table`, () =>
    visit(counted, viewport, async (page) => {
      const costs = async () => (await rows(page)).map((row) => Number(row[4].replace(",", "")));
      const descending = await costs();
      assert.deepEqual(descending, [...descending].sort((a, b) => b - a));
      assert.ok(descending[0] >= 8000);
      await tabTo(page, "#selection input", 10);
      await press(page, "ArrowDown");
      assert.ok((await rows(page)).every(([, , outcome]) => /call|jump/.test(outcome)));
      await press(page, "ArrowUp");
      await tabTo(page, "#sites th:last-child button", 5);
      await press(page, "Enter");
      assert.deepEqual(await costs(), descending.reverse());
      await press(page, "Tab", "Enter");
      assert.equal(await chosenPosition(page), (await rows(page))[0][0]);
    }));
}

test("a narrow window never scrolls sideways as a whole", async () => {
  for (const width of [600, 360]) {
    await visit(several, { width, height: 800 }, async (page) => {
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    });
  }
});

test("a cause that is no site is marked, and keeps the explanation that led to it", async () => {
  const program = `${IMPORTS}
(define count 0)
(define (bump!) (set! count (+ count 1)))
(do () ((read)) (bump!))
(write count)`;
  const address = writeReport({ "main.scm": program }, []);
  /** @param {Page} page */
  const showsTheStore = async (page) => {
    assert.equal(await chosenPosition(page), "main.scm:3:17");
    assert.equal(await text(page, "#source [aria-current]"), "(set!");
    assert.match(await text(page, "#details li:has([aria-current])"), /stored by \(set! count/);
  };
  await visit(`${address}#main.scm:3:29`, WIDE, async (page) => {
    await click(page, "#details li a::-p-text(3:17)");
    await showsTheStore(page);
    await press(page, "Tab");
    assert.ok(await hasFocus(page, "#details li:has([aria-current]) + li a"));
  });
  await visit(`${address}#main.scm:3:17`, WIDE, showsTheStore);
});

test("the chosen site's row brings it back from another file", () =>
  visit(several, WIDE, async (page) => {
    const [file] = (await chosenPosition(page)).split(":");
    const other = file === "b/util.sld" ? "a/util.sld" : "b/util.sld";
    for (const comeBack of [() => click(page, "#sites .chosen a"), () => press(page, "k"),
      () => page.select("#file", file)]) {
      await page.select("#file", other);
      assert.equal(await page.$("#source [aria-current]"), null);
      await comeBack();
      assert.equal(await page.$eval("select", (menu) => menu.value), file);
      assert.ok(await isInSight(page, "#source [aria-current]"));
    }
  }));

test("the user's files come first, and files of one name are told apart", () =>
  visit(several, WIDE, async (page) => {
    const groups = await page.$$eval("optgroup", (all) => all.map((group) => group.label));
    assert.deepEqual(groups, ["Your files", "Built-in libraries"]);
    assert.deepEqual((await texts(page, "#file option")).slice(0, 2), ["main.scm", "a/util.sld"]);
    await click(page, "#sites th:first-child button");
    const files = [...new Set((await rows(page)).map(([place]) => place.split(":")[0]))];
    assert.equal(files[0], "main.scm");
    const namesakes = files.filter((file) => file.endsWith("util.sld"));
    assert.deepEqual(namesakes, ["a/util.sld", "b/util.sld"]);
  }));

test("a file that is included twice is listed and drawn once", () => {
  const part = "(write (car (read)))";
  const files = { "main.scm": `${IMPORTS} (include "part.scm" "part.scm")`, "part.scm": part };
  return visit(writeReport(files, []), WIDE, async (page) => {
    assert.deepEqual(await texts(page, "[label='Your files'] option"), ["main.scm", "part.scm"]);
    await page.select("#file", "part.scm");
    assert.deepEqual(await texts(page, ".line"), [part]);
  });
});

test("an address that names no line leaves the costliest site chosen", async () => {
  const wrong = ["#100%", "#%E0%A4", "#main.scm:999:1", "#main.scm:0:0", "#other.scm:1:1"];
  await visit(counted + wrong[0], WIDE, async (page) => {
    const [[costliest]] = await rows(page);
    for (const hash of wrong) {
      await goTo(page, hash);
      assert.equal(await chosenPosition(page), costliest);
    }
    await goTo(page, "#main.scm:1:3");
    assert.match(await text(page, "#details"), /no site here/);
    assert.ok(await page.$("#L1.chosen"));
  });
});

test("a quasiquote inside quoted code does not end the code", () => {
  const program = `${IMPORTS}\n(write (car (vector-ref \`#(,(read)) (read))))`;
  return visit(`${writeReport({ "main.scm": program }, [])}#main.scm:2:8`, WIDE, async (page) => {
    assert.equal(await text(page, "#details .why code"), "(vector-ref `#(,(read)) (read))");
  });
});

test("a report with no sites says so", () =>
  visit(writeReport({ "main.scm": IMPORTS }, []), WIDE, async (page) => {
    await press(page, "j", "Escape");
    assert.match(await text(page, "#details"), /no sites/);
    assert.ok(await isInSight(page, "#no-sites"));
  }));

test("the page follows the colour scheme", () =>
  visit(estimated, WIDE, async (page) => {
    for (const [value, paper] of [["light", "rgb(255, 255, 255)"], ["dark", "rgb(20, 23, 27)"]]) {
      await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
      assert.equal(await page.$eval("body", (it) => getComputedStyle(it).backgroundColor), paper);
    }
  }));

test("the source scrolls down and sideways to a site in 10,000 lines, and back", () => {
  const definitions = Array.from({ length: 2500 }, (_, n) =>
    `(define (f${n} x)\n  (cons (car x)\n        (cdr x)))\n(write (f${n} (read)))\n`);
  const program = `${IMPORTS}\n${definitions.join("")}${" ".repeat(300)}(write (read))\n`;
  return visit(writeReport({ "main.scm": program }, ["-O0"]), NARROW, async (page) => {
    for (const [line, column] of [[10002, 301], [10001, 1], [10002, 308], [3, 3]]) {
      await goTo(page, `#main.scm:${line}:${column}`);
      assert.ok(await isInSight(page, `#L${line} [aria-current]`), `${line}:${column}`);
    }

    assert.equal((await rows(page)).length, 100);
    await click(page, "#sites tbody tr:last-child a");
    await press(page, "j");
    assert.equal(await chosenPosition(page), (await rows(page))[100][0]);
    await click(page, "#more");
    assert.ok(await hasFocus(page, "#sites tr:nth-child(201) a"));
  });
});
