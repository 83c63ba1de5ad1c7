// The files that `--format html` writes.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { FORMS, addresses, folder, fragment, handout, text, visit } from "./harness.js";

const HOSTILE = '</script><script>window.ran = 1</script><!-- script --><img src=x onerror="window.ran = 1">';

test("program text stays text, in the page and in each handout", async (t) => {
  const program = `print "${HOSTILE.replaceAll('"', '\\"')}"; n = 2; while n do n = n - 1; end;`;
  const urls = [
    ...FORMS.flatMap((form) => ["run", "compare"].map((view) => addresses[form] + fragment({ lang: "getprint", program, view }))),
    ...["compare", "trace", "fixpoint"].map((command) => handout(command, "--lang", "getprint", "-e", program)),
  ];
  for (const url of urls) {
    const page = await visit(t, url);
    assert.equal(await text(page, "#writing .listing"), `${program}\n`);
    assert.equal(await page.evaluate(() => window.ran), undefined);
  }
});

test("a trace prints every step, and names its file but not the author's folders", async (t) => {
  const file = join(folder, "two.ghezzi");
  writeFileSync(file, "x := 1; y := x + 1; write(y)");
  const url = handout("trace", file);
  assert.ok(!readFileSync(new URL(url), "utf8").includes(folder));
  const page = await visit(t, url);
  assert.match(await text(page, "#subtitle"), /^two\.ghezzi · /);
  await page.emulateMedia({ media: "print" });
  assert.match(await page.innerText("#view"), /assign: x ↦ 1[^]*assign: y ↦ 2[^]*write: writes 2[^]*the meaning is ⟨2⟩/);
});

test("approximants print with the start states that the slider has not reached", async (t) => {
  const program = "n := 3; f := 1; while n > 0 do f := f * n; n := n - 1 od";
  const page = await visit(t, handout("fixpoint", "--lang", "ghezzi", "-e", program, "--vary", "n=0..5"));
  await page.emulateMedia({ media: "print" });
  assert.match(await page.innerText("#view"), /\{n ↦ 5\}\s+Φ⁶\(⊥\)\s+n ↦ 0, f ↦ 120/);
});
