// What answers the page: the worker of a site, and the server behind a forwarded port.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect, createServer as createRelay } from "node:net";
import { test } from "node:test";
import { FORMS, SITE, addresses, fragment, inEachForm, serve, settled, text, visit, write } from "./harness.js";

/** It takes far longer than the page allows, and stays within every other limit. */
const SLOW = `x := ${"9".repeat(9000)}; i := 0; while true do i := i + 1; ${"y := x * x; ".repeat(200)} od`;
const QUICK = "x := 6 * 7; write(x)";

async function listen(t, server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  return `127.0.0.1:${server.address().port}`;
}

inEachForm("deep nesting and long runs give a limit, and the page goes on", async (open) => {
  const page = await open({ lang: "ghezzi", view: "run", program: QUICK });
  const [deep, deeper] = [9999, 20_000].map((levels) => `x := ${"(1 + ".repeat(levels)}1${")".repeat(levels)}; write(x)`);
  for (const [program, says] of [
    ["x := 0; while true do x := x + 1 od", /step limit/],
    ["x := 2; while true do x := x * x od", /past the limit of 20,000 digits/],
    [SLOW, /time limit/],
    // How much fits depends on the browser.
    [deep, /x ↦ 10000|Limit.*nests deeper than the browser's stack/],
    [deeper, /Limit.*nest/],
  ]) {
    await write(page, "#program", program);
    assert.match(await text(page, "#stage"), says);
    await write(page, "#program", QUICK);
    assert.equal(await text(page, "#output"), "42\n");
  }
});

inEachForm("a trace that takes too long gives way to a briefer one", async (open) => {
  // The first answer is made late here, since how long it takes depends on the machine.
  const script = () => {
    const [post, get] = [Worker.prototype.postMessage, fetch];
    const isWhole = (question, body) => question.endsWith("trace") && !JSON.parse(body).brief;
    Worker.prototype.postMessage = function (message) {
      if (!Array.isArray(message) || !isWhole(...message)) post.call(this, message);
    };
    window.fetch = async (url, options) => (isWhole(url, options.body) ? Response.json({ error: { kind: "time-limit" } }) : get(url, options));
  };
  const page = await open({ lang: "ghezzi", view: "step", step: "9999", program: "x := 0; while true do x := x + 1 od" }, { script });
  assert.match(await text(page, "#ending"), /step limit of 15,000/);
  assert.match(await text(page, "#notice"), /lower limits/);
});

inEachForm("typing goes on during a run, whose answer is then dropped", async (open, form) => {
  const script = () => {
    const terminate = Worker.prototype.terminate;
    Worker.prototype.terminate = function () {
      window.dropped = true;
      terminate.call(this);
    };
  };
  const page = await open({ lang: "ghezzi", view: "run", program: "x := " }, { script });
  await page.fill("#program", SLOW);
  // The old error goes once the program is checked, and then the run is under way.
  await page.waitForSelector('#program[aria-invalid="false"]');
  assert.equal(await page.getAttribute("#view", "aria-busy"), "true");
  await page.fill("#program", QUICK);
  assert.equal(await page.evaluate(() => window.dropped), form === "site" || undefined);
  await settled(page);
  assert.equal(await text(page, "#output"), "42\n");
});

test("the site is one small file, and works under any path of a static host", { skip: !FORMS.includes("site") }, async (t) => {
  const [file, asked] = [readFileSync(SITE), []];
  const host = await listen(t, createServer((request, response) => {
    asked.push(request.url);
    response.setHeader("Content-Type", "text/html").end(file);
  }));
  const page = await visit(t, `http://${host}/~teacher/semantics/${fragment({ lang: "ghezzi", view: "run", program: QUICK })}`);
  assert.equal(await text(page, "#output"), "42\n");
  assert.deepEqual(asked, ["/~teacher/semantics/"]);
  assert.ok(file.length <= 5_000_000);
});

test("a forwarded port gets an explanation, and the option that it names lets it in", async (t) => {
  let target;
  const forward = () => createRelay((client) => {
    const server = connect(new URL(target).port, "127.0.0.1");
    client.on("error", () => server.destroy()).pipe(server.on("error", () => client.destroy())).pipe(client);
  });
  const host = await listen(t, forward());
  target = addresses.served;
  const refused = await visit(t, `http://${host}/`);
  const [option] = (await text(refused, "body")).match(/--allow-host [\d.:]+\d/);
  target = await serve(...option.split(" "));
  assert.match(await text(await visit(t, `http://${host}/`), "#verdict"), /^The books disagree/);
});
