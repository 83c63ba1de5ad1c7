// The editor, and that no work is lost.

import assert from "node:assert/strict";
import { LAPTOP, PHONE, inEachForm, inSight, pick, text, write } from "./harness.js";

const MINE = { lang: "ghezzi", program: "mine := 1", input: "7" };
const program = (page) => page.inputValue("#program");

inEachForm("an example that takes a program's place can be undone, by key or with Back", async (open) => {
  const page = await open(MINE);
  await page.focus("#example");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowDown");
  assert.notEqual(await program(page), MINE.program);
  await page.keyboard.press("Control+z");
  assert.deepEqual([await program(page), await page.inputValue("#input")], [MINE.program, MINE.input]);
  await pick(page, "Factorial (ghezzi)");
  await page.reload();
  await page.goBack();
  await page.waitForFunction((mine) => document.querySelector("#program").value === mine, MINE.program);
});

inEachForm("undo takes back a run of typing, and Enter and Tab indent", async (open) => {
  const page = await open({ lang: "ghezzi", program: "" });
  await page.focus("#program");
  // The page's clock stands still, so a slow machine makes no pause in the typing.
  await page.evaluate(() => (performance.now = () => 0));
  await page.keyboard.type("while x > 0 do\nx := 1;\ny := 2");
  assert.equal(await program(page), "while x > 0 do\n  x := 1;\n  y := 2");
  await page.keyboard.press("Control+z");
  assert.equal(await program(page), "while x > 0 do\n  x := 1;");
  await page.keyboard.press("Control+Shift+z");
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.type("0");
  assert.equal(await program(page), "while x > 0 do\n  x := 1;\ny := 20");
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowDown");
  assert.equal(await program(page), "  while x > 0 do\n    x := 1;\n  y := 20");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  assert.equal(await page.evaluate(() => document.activeElement.role), "tab");
});

inEachForm("typing changes the address seldom, and a reload at once loses nothing", async (open) => {
  const script = () => {
    const replace = history.replaceState.bind(history);
    window.saves = [];
    history.replaceState = (...given) => window.saves.push(performance.now()) && replace(...given);
  };
  const page = await open({ lang: "ghezzi", program: "" }, { script });
  const typed = "x := x + 1; ".repeat(20);
  await page.locator("#program").pressSequentially(typed);
  const saves = await page.evaluate(() => window.saves);
  assert.ok(saves.every((time, index) => index === 0 || time - saves[index - 1] > 300), String(saves));
  await page.reload();
  assert.equal(await program(page), typed);
});

inEachForm("the page goes on when the browser refuses the address and its storage", async (open) => {
  const script = () => {
    history.replaceState = history.pushState = Storage.prototype.setItem = Storage.prototype.getItem = () => {
      window.refused = true;
      throw new DOMException("refused", "SecurityError");
    };
  };
  const page = await open({ ...MINE, view: "run" }, { script });
  await write(page, "#program", "x := 2 + 2; write(x)");
  assert.equal(await text(page, "#output"), "4\n");
  await pick(page, "Factorial (ghezzi)");
  assert.equal(await text(page, "#output"), "6\n");
  assert.ok(await page.evaluate(() => window.refused));
});

inEachForm("a syntax error shows in place, and moves nothing", async (open) => {
  for (const viewport of [LAPTOP, PHONE]) {
    const page = await open({ ...MINE, view: "step" }, { viewport });
    const places = () => Promise.all(["#writing", "#tabs", "#view", "#headline"].map((selector) => page.locator(selector).boundingBox()));
    const before = await places();
    assert.ok(await page.locator(".frame").evaluate((frame) => frame.clientHeight / frame.querySelector(".row").clientHeight >= 8));
    await write(page, "#program", `# 😀\n${"x := 1;\n".repeat(60)}${"x := 1; ".repeat(20)}output x`);
    assert.equal(await text(page, ".at-error"), "output");
    assert.match(await text(page, "#problems"), /Line 62.*write\(x\)/);
    assert.ok(await inSight(page, ".at-error"));
    assert.deepEqual(await places(), before);
    await write(page, "#program", "x := 1 +  \n\n");
    assert.match(await text(page, ".at-error"), /\S/);
  }
});
