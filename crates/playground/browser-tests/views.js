// What each view says.

import assert from "node:assert/strict";
import { inEachForm, pick, settled, show, text, texts, write } from "./harness.js";

inEachForm("it opens on a comparison that shows a disagreement", async (open) => {
  const page = await open();
  assert.match(await text(page, "#verdict"), /^The books disagree/);
  assert.deepEqual(await texts(page, ".book .output"), ["writes 5", "writes 9", "writes 5", "writes 5", "writes 5"]);
  assert.equal(await text(page, "#writing mark"), "10 - 3 - 2");
  assert.deepEqual(await texts(page, ".difference figcaption code"), ["ghezzi.grouping", "getprint.grouping"]);
});

inEachForm("a comparison shows the texts reached, our encodings, and the reading that decides", async (open) => {
  const page = await open({ lang: "getprint", program: 'x = 1; if x + 1 > 5 then print "big"; else print "small"; end;' });
  assert.deepEqual((await texts(page, ".book .output")).slice(0, 3), ['writes "small"', 'writes "big"', 'writes "small"']);
  assert.equal(await page.locator(".difference").count(), 1);
  await write(page, "#program", "print 7 / 2;");
  assert.match(await text(page, ".book:first-child"), /^marcotty encodedwrites 3It cannot express division/);
  const read = await open({ lang: "ghezzi", program: "x := 0; if x = 1 and y = 1 then write(x) else write(x) fi" });
  assert.match(await text(read, ".book:nth-child(2) th"), /differs/);
  await read.click("text=Try strict-connectives");
  await settled(read);
  assert.equal(await text(read, ".book:nth-child(2) th"), "getprint");
});

inEachForm("Run shows the text that a program prints, and the equation that fails", async (open) => {
  const page = await open({ lang: "getprint", view: "run", program: 'print "Hello, world\\n"; x = 6 * 7; print x;' });
  assert.equal(await text(page, "#output"), "Hello, world\n42");
  assert.deepEqual(await texts(page, ".state .entry"), ["x ↦ 42"]);
  await write(page, "#program", "print 1; print 1 / 0;");
  assert.equal(await text(page, "#headline"), "error");
  assert.equal(await text(page, "#output"), "1");
  assert.match(await text(page, ".equation figcaption"), /^getprint\.div/);
});

inEachForm("a reading changes the result, and a link carries it", async (open) => {
  const page = await open({ lang: "getprint", view: "run", program: "print (0 - 7) / 2;" });
  assert.equal(await text(page, "#output"), "-3");
  await page.click("#readings summary");
  await page.locator("#readings input[value=floor-division]").first().check();
  await settled(page);
  assert.equal(await text(page, "#output"), "-4");
  await write(page, "#program", "print (0 - 7) / 2; print 1 / 0;");
  assert.match(await text(page, ".equation"), /under the reading floor-division.*floor-div\(/);
  await write(page, "#program", "print (0 - 7) / 2;");
  await page.waitForURL(/v=1\.1.*readings=floor-division.*2%3B&end/);
  assert.equal(await text(await open(new URL(page.url()).hash), "#output"), "-4");
});

inEachForm("changing the dialect offers to translate, and the translation keeps the meaning", async (open) => {
  const program = "x := 10 - 3 - 2; write(x)";
  const page = await open({ lang: "ghezzi", view: "run", program });
  await page.selectOption("#lang", "marcotty");
  await page.selectOption("#lang", "getprint");
  assert.equal(await page.inputValue("#program"), program);
  await page.click("text=Translate it to getprint");
  await page.waitForFunction(() => document.querySelector("#program").value.includes("print"));
  await settled(page);
  assert.equal(await text(page, "#output"), "5\n");
  await page.click("#undo");
  assert.equal(await page.inputValue("#program"), program);
});

inEachForm("a program with no translation says why", async (open) => {
  const page = await open({ lang: "allison", view: "run", program: "begin proc p = output 1; p end" });
  await page.selectOption("#lang", "ghezzi");
  await page.click("text=Translate it to ghezzi");
  await page.waitForSelector("text=ghezzi cannot express");
  await page.click("text=Back to allison");
  await settled(page);
  assert.equal(await text(page, "#output"), "1\n");
});

inEachForm("a parting inside a folded loop is the step that opens", async (open) => {
  const program = "i := 0; while i < 90 do i := i + 1; if i = 70 then k := i else k := 0 fi; x := 0 - k - k; write(x) od";
  const page = await open({ lang: "ghezzi", program });
  await page.click("text=Step to this point");
  await settled(page);
  assert.equal(await text(page, "#headline"), "ghezzi.assign: x ↦ -140");
});

inEachForm("keys, a clicker and the slider move through the trace, and tabs keep the place", async (open) => {
  const page = await open({ lang: "ghezzi", program: "x := 1; write(x)", view: "step" });
  await page.keyboard.press("End");
  assert.match(await text(page, "#ending"), /finished: the meaning is ⟨1⟩/);
  await page.keyboard.press("ArrowLeft");
  assert.deepEqual(await texts(page, ".listing mark"), ["x := 1"]);
  await show(page, "compare");
  await show(page, "step");
  assert.equal(await text(page, "#headline"), "ghezzi.assign: x ↦ 1");
  for (const focused of ["#example", "#program", "#tab-step", "input[type=range]"]) {
    await page.focus(focused);
    await page.keyboard.press("PageDown");
    assert.equal(await text(page, "#headline"), "ghezzi.write: writes 1", focused);
    await page.keyboard.press("PageUp");
  }
  await page.locator("input[type=range]").fill("0");
  assert.equal(await text(page, "#headline"), "ghezzi.program");
});

inEachForm("a state is called the state afterwards only once its phrase is done", async (open) => {
  const page = await open({ lang: "ghezzi", program: "x := 1; if x = 1 then x := 2 else fi; while x = 2 do x := 3 od; y := 0", view: "step" });
  const after = { "x := 1": "1", "x := 2": "2", "if x = 1 then x := 2 else fi": "2", "x := 3": "3", "while x = 2 do x := 3 od": "3", "y := 0": "3" };
  const done = [];
  for (let left = Number(await page.getAttribute("input[type=range]", "max")); left >= 0; left--) {
    if ((await text(page, ".state .caption")) === "The state afterwards") {
      done.push(await text(page, "#writing mark"));
      assert.ok((await texts(page, ".state .entry"))[0].endsWith(after[done.at(-1)]), done.at(-1));
    }
    await page.keyboard.press("ArrowRight");
  }
  assert.deepEqual(done, ["x := 1", "x := 2", "x := 3", "while x = 2 do x := 3 od", "y := 0"]);
});

inEachForm("the approximants show values, and ⊥ where there are none", async (open) => {
  const program = "n := 3; f := 1; while n > 0 do f := f * n; n := n - 1 od";
  const page = await open({ lang: "ghezzi", program, view: "fixpoint", vary: "n=0..4", step: "0" });
  assert.deepEqual(await texts(page, ".present .cell"), ["⊥", "⊥", "⊥", "⊥", "⊥"]);
  await page.locator("input[type=range]").fill("4");
  assert.deepEqual(await texts(page, ".present .cell"), [...[1, 1, 2, 6].map((f) => `f ↦ ${f}\nn ↦ 0`), "⊥"]);
  await write(page, "#vary", "");
  for (const typed of ["n=0.", ".1, f=0..2"]) {
    await page.keyboard.type(typed);
    await settled(page);
  }
  assert.equal(await page.inputValue("#vary"), "n=0..1, f=0..2");
  assert.equal(await page.locator(".picture .cell").count(), 6);
});

inEachForm("the approximants tell an error and a proved ⊥ from one that is defined later", async (open) => {
  const page = await open();
  await pick(page, "A loop that may end, fail or repeat (ghezzi)");
  await show(page, "fixpoint");
  await page.locator("input[type=range]").fill("1");
  const kinds = await page.locator(".present .cell").evaluateAll((cells) => cells.map((cell) => cell.classList[1]));
  assert.deepEqual(kinds, ["diverges", "finished", "later", "later", "later", "later", "error"]);
});

inEachForm("the start state answers a warning, needs its commas, and is said to be left out of a comparison", async (open) => {
  const page = await open({ lang: "ghezzi", view: "run", program: "write(s); write(t)", set: "s=0" });
  assert.deepEqual((await text(page, "#problems")).match(/\w may have no value/g), ["t may have no value"]);
  await write(page, "#set", "s=0 t=2");
  assert.match(await text(page, "#stopped"), /put a comma/);
  await write(page, "#set", "s=0, t=2");
  await show(page, "compare");
  assert.match(await text(page, "#verdict + p"), /without your start state/);
});
