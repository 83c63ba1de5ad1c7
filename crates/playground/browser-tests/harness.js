// Headless Chromium, and the page in each of its forms. DENOTE names the binary, SITE the site's file,
// FORMS the forms to test, and CHROMIUM the browser if it is not on PATH.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const built = (path) => fileURLToPath(new URL(`../../../target/${path}`, import.meta.url));
const denote = process.env.DENOTE ?? built("debug/denote");
const QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

export const SITE = process.env.SITE ?? built("site/index.html");
export const FORMS = (process.env.FORMS ?? "served,site").split(",");
export const LAPTOP = { width: 1280, height: 720 };
export const PHONE = { width: 390, height: 844 };
export const folder = mkdtempSync(join(tmpdir(), "denote-"));
export const addresses = { served: "", site: pathToFileURL(SITE).href };

const servers = [];
let browser;

/** Starts `denote serve` on a free port, and gives its address. */
export async function serve(...options) {
  const server = spawn(denote, ["serve", "--port", "0", ...options], { stdio: ["ignore", "pipe", "inherit"] });
  servers.push(server);
  return String((await once(server.stdout, "data"))[0]).match(/http:\S+/)[0];
}

before(async () => {
  assert.ok(!FORMS.includes("site") || existsSync(SITE), "`cargo xtask site` builds the site; FORMS=served leaves it out");
  addresses.served = await serve();
  const executablePath = process.env.CHROMIUM ?? process.env.PATH.split(delimiter).map((path) => join(path, "chromium")).find(existsSync);
  browser = await chromium.launch({ executablePath, args: QUIET });
});

after(async () => {
  await browser?.close();
  for (const server of servers) server.kill();
  rmSync(folder, { recursive: true });
});

export const settled = (page) => page.waitForSelector('#view[aria-busy="false"]', { state: "attached" });
export const texts = (page, selector) => page.locator(selector).allTextContents();
export const text = async (page, selector) => (await texts(page, selector)).join("");
export const fragment = (fields) => `#${new URLSearchParams({ v: "1.1", ...fields, end: "1" })}`;

/** Opens a page, and fails the test on any script error or any request for something else. */
export async function visit(t, url, { script, ...options } = {}) {
  const own = url.split("#")[0];
  const context = await browser.newContext({ viewport: LAPTOP, permissions: ["clipboard-read", "clipboard-write"], ...options });
  const [page, faults] = [await context.newPage(), []];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().startsWith(own) || request.url().startsWith("blob:") || faults.push(request.url()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  if (script) await page.addInitScript(script);
  await page.goto(url);
  if (await page.locator("#tabs button").count()) await settled(page);
  return page;
}

/** Runs a test on each form. It gets `open`, which takes a link's fields or its fragment. The site is opened from disk, offline. */
export function inEachForm(name, body) {
  for (const form of FORMS) {
    test(`${name} (${form})`, (t) => body((link = "", options = {}) => {
      return visit(t, addresses[form] + (typeof link === "string" ? link : fragment(link)), { offline: form === "site", ...options });
    }, form));
  }
}

/** Writes what a command gives as a handout, and gives its address. */
export function handout(command, ...options) {
  const file = join(folder, `${command}.html`);
  writeFileSync(file, execFileSync(denote, [command, ...options, "--format", "html"], { input: "" }));
  return pathToFileURL(file).href;
}

export async function pick(page, label) {
  await page.selectOption("#example", { label });
  await settled(page);
}

export async function show(page, view) {
  await page.click(`#tab-${view}`);
  await settled(page);
}

export async function write(page, selector, value) {
  await page.fill(selector, value);
  await settled(page);
}

/** Whether the start of an element can be seen with no scrolling: it is on the screen, and nothing clips or covers it. */
export async function inSight(page, selector) {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  return page.locator(selector).first().evaluate((node) => {
    const [{ left, top, width, height }] = node.getClientRects();
    return document.elementsFromPoint(left + Math.min(width / 2, 30), top + Math.min(height / 2, 12)).filter((hit) => !hit.matches("textarea"))
      .slice(0, 1).some((hit) => node.contains(hit));
  });
}
