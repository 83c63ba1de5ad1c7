// Links, old and new.

import assert from "node:assert/strict";
import { inEachForm, pick, settled, text, texts } from "./harness.js";

inEachForm("pick an example, see why, step to that point and send the link", async (open) => {
  const page = await open();
  await pick(page, "What does the input -5 read as? (marcotty)");
  assert.match(await text(page, ".why"), /reads -5.* 5 in getprint/);
  await page.click("text=Step to this point");
  await settled(page);
  assert.equal(await text(page, "#headline"), "marcotty.input: x ↦ -5");
  assert.deepEqual(await texts(page, ".state mark"), ["-5", "nil"]);
  await page.click("#share");
  await page.waitForSelector("text=The link is copied");
  const { hash } = new URL(await page.evaluate(() => navigator.clipboard.readText()));
  assert.match(hash, /^#v=1&/);
  const other = await open(hash);
  assert.equal(await text(other, "#headline"), "marcotty.input: x ↦ -5");
  assert.equal(await other.inputValue("#input"), "-5");
});

inEachForm("links of format 1 open whole", async (open) => {
  const compared = await open("#v=1&lang=getprint&input=7&view=compare&program=get+n%3B%0Aprint+n+%2B+1%3B&end=1");
  assert.equal(await text(compared, "#verdict"), "All the books agree");
  assert.equal(await text(compared, ".book:first-child .output"), "writes 8");
  const stepped = await open("#v=1&lang=ghezzi&view=step&step=2&program=x+%3A%3D+4%3B+write%28x%29&end=1");
  assert.equal(await text(stepped, "#headline"), "ghezzi.assign: x ↦ 4");
  const loops = encodeURIComponent("n := 0; while n > 5 do od;\nwhile n > 0 do n := n - 1 od");
  const pictured = await open(`#v=1&lang=ghezzi&view=fixpoint&step=2&line=2&vary=n%3D0..3&program=${loops}&end=1`);
  assert.equal(await text(pictured, "#headline"), "Φ²(⊥) is defined on 2 of 4 start states");
});

inEachForm("other links say what is wrong", async (open) => {
  assert.match(await text(await open("#v=2&program=x"), "#notice"), /newer Denote/);
  assert.match(await text(await open("#v=1&lang=ghezzi&program=x+%3A%3D+1"), "#notice"), /cut short/);
  assert.match(await text(await open("#v=1&lang=cobol&program=x&end=1"), "#notice"), /damaged/);
  const page = await open({ lang: "ghezzi", program: "x := 1", readings: "upside-down" });
  assert.match(await text(page, "#held"), /no reading upside-down/);
});
