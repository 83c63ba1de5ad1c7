// The page's main paths in headless Chromium. DENOTE names the binary, and CHROMIUM the browser if it is not on PATH.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const denote = process.env.DENOTE ?? fileURLToPath(new URL("../../../target/debug/denote", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "denote-"));
const HOSTILE = '</script><script>window.ran = 1</script><!-- script --><img src=x onerror="window.ran = 1">';
let server, browser, address;

before(async () => {
  server = spawn(denote, ["serve", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  [address] = String((await once(server.stdout, "data"))[0]).match(/http:\S+/);
  const executablePath = process.env.CHROMIUM ?? process.env.PATH.split(delimiter).map((path) => join(path, "chromium")).find(existsSync);
  browser = await chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"] });
});

after(async () => {
  await browser?.close();
  server.kill();
  rmSync(folder, { recursive: true });
});

const settled = (page) => page.waitForSelector('#view[aria-busy="false"]');
const text = async (page, selector) => (await page.locator(selector).allTextContents()).join("");
const link = (fields) => `${address}#${new URLSearchParams({ v: "1", ...fields, end: "1" })}`;

/** Opens a page, and fails the test on any script error or any request that leaves the origin. */
async function visit(t, url, options = {}) {
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
  const [page, faults] = [await context.newPage(), []];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().startsWith(url.startsWith("file:") ? url : address) || faults.push(request.url()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  if (!url.startsWith("file:")) await settled(page);
  return page;
}

async function pick(page, label) {
  await page.selectOption("#example", { label });
  await settled(page);
}

test("it opens on a comparison that shows a disagreement", async (t) => {
  const page = await visit(t, address);
  assert.equal(await text(page, "#verdict"), "The books disagree");
  assert.deepEqual(await page.locator(".book .output").allTextContents(), ["writes 5", "writes 9", "writes 5", "writes 5", "writes 5"]);
  assert.equal(await text(page, ".book:nth-child(3) mark"), "10 - 3 - 2");
  assert.deepEqual(await page.locator(".difference figcaption code").allTextContents(), ["ghezzi.grouping", "getprint.grouping"]);
});

test("pick an example, see why, step to that point and send the link", async (t) => {
  const page = await visit(t, address);
  await pick(page, "What does the input -5 read as? (marcotty)");
  assert.match(await text(page, ".why p"), /reads -5 in marcotty, but reads 5 in getprint/);
  await page.click("text=Step to this point");
  await settled(page);
  assert.equal(await text(page, "#headline"), "marcotty.input: x ↦ -5");
  assert.deepEqual(await page.locator(".state mark").allTextContents(), ["-5", "nil"]);
  await page.click("#share");
  await page.waitForSelector("text=The link is copied");
  const other = await visit(t, await page.evaluate(() => navigator.clipboard.readText()));
  assert.equal(await text(other, "#headline"), "marcotty.input: x ↦ -5");
  assert.equal(await other.inputValue("#input"), "-5");
});

test("a parting inside a folded loop is the step that opens", async (t) => {
  const program = "i := 0; while i < 90 do i := i + 1; if i = 70 then k := i else k := 0 fi; x := 0 - k - k; write(x) od";
  const page = await visit(t, link({ lang: "ghezzi", program }));
  await page.click("text=Step to this point");
  await settled(page);
  assert.equal(await text(page, "#headline"), "ghezzi.assign: x ↦ -140");
});

test("keys and the slider move through the trace", async (t) => {
  const page = await visit(t, link({ lang: "ghezzi", program: "x := 1; write(x)", view: "step" }));
  await page.keyboard.press("End");
  assert.match(await text(page, "#ending"), /finished: the meaning is ⟨1⟩/);
  await page.keyboard.press("ArrowLeft");
  assert.equal(await text(page, ".listing mark"), "x := 1");
  await page.locator("input[type=range]").fill("0");
  assert.equal(await text(page, "#headline"), "ghezzi.program");
});

test("the domain grows with k, and the four kinds of cell differ by sign", async (t) => {
  const page = await visit(t, address);
  await pick(page, "A loop that may end, fail or repeat (ghezzi)");
  await page.click("#tab-fixpoint");
  await settled(page);
  for (const [k, row] of [["0", "⊥??????"], ["1", "⊥●????!"], ["3", "⊥●●●??!"]]) {
    await page.locator("input[type=range]").fill(k);
    assert.equal(await text(page, ".picture tr:last-child td"), row);
  }
  await page.fill("#vary", "n=0..1, share=0..2");
  await page.keyboard.press("Enter");
  await settled(page);
  assert.equal(await page.locator(".picture td").count(), 6);
});

test("a syntax error shows in place, and edits survive a reload", async (t) => {
  const page = await visit(t, address);
  const program = "😀 := 1";
  await page.fill("#program", `# 😀\nx := 1;\noutput x; ${program}`);
  await page.reload();
  await settled(page);
  assert.equal(await text(page, ".at-error"), "output");
  assert.match(await text(page, "#problems"), /Line 3.*write\(x\)/);
  assert.equal(await text(page, "#gutter"), "1\n2\n3");
  assert.ok((await page.inputValue("#program")).endsWith(program));
});

test("a link of format 1 opens, and other links say what is wrong", async (t) => {
  const page = await visit(t, `${address}#v=1&lang=getprint&input=7&view=compare&program=get+n%3B%0Aprint+n+%2B+1%3B&end=1`);
  assert.equal(await text(page, "#verdict"), "All the books agree");
  assert.equal(await text(page, ".book:first-child .output"), "writes 8");
  assert.match(await text(await visit(t, `${address}#v=2&program=x`), "#notice"), /newer Denote/);
  assert.match(await text(await visit(t, `${address}#v=1&lang=ghezzi&program=x+%3A%3D+1`), "#notice"), /cut short/);
});

test("every example shows in every view, and nothing overflows a narrow screen", async (t) => {
  const page = await visit(t, address, { viewport: { width: 380, height: 800 } });
  const labels = await page.locator("#example optgroup option").allTextContents();
  assert.ok(labels.length > 20);
  for (const [tab, shown] of [["#tab-compare", ".book"], ["#tab-step", ".equation"], ["#tab-fixpoint", ".picture, #stopped"]]) {
    await page.click(tab);
    for (const label of labels) {
      await pick(page, label);
      assert.ok(await page.locator(shown).count(), `${label} ${tab}`);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${label} ${tab} overflows`);
    }
  }
});

test("program text stays text, in the page and in each export", async (t) => {
  const program = `print "${HOSTILE.replaceAll('"', '\\"')}"; n = 2; while n do n = n - 1; end;`;
  const pages = [await visit(t, link({ lang: "getprint", program }))];
  for (const command of ["compare", "trace", "fixpoint"]) {
    const file = join(folder, `${command}.html`);
    writeFileSync(file, execFileSync(denote, [command, "--lang", "getprint", "-e", program, "--format", "html"]));
    pages.push(await visit(t, pathToFileURL(file).href));
  }
  for (const page of pages) {
    assert.ok((await text(page, ".listing")).includes(program));
    assert.equal(await page.evaluate(() => window.ran), undefined);
  }
});
