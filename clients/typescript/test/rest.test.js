// What the client does with answers that a healthy server does not give.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";

import { Client } from "nemesis-client";

/** A client of a server that gives these answers in turn. `null` hangs up. */
async function answeredBy(t, ...answers) {
  const server = createServer((request, response) => {
    const answer = answers.shift();
    if (answer) response.writeHead(answer[0]).end(answer[1]);
    else request.socket.destroy();
  }).listen(0, "127.0.0.1");
  t.after(() => server.close().closeAllConnections());
  await once(server, "listening");
  return new Client(`http://127.0.0.1:${server.address().port}`, "token", { warn() {} });
}

const problem = (status, code, retry_after) => [
  status,
  JSON.stringify({ status, code, detail: code, retry_after }),
];
const failedDatabase = problem(503, "database_unavailable", 0.01);

test("what is safe to repeat is repeated", async (t) => {
  const client = await answeredBy(t, null, [502, "<html>"], failedDatabase, [200, '{"name": "bot"}']);
  assert.deepEqual(await client.me(), { name: "bot" });
});

test("a player is never registered twice", async (t) => {
  for (const answer of [null, failedDatabase]) {
    const client = await answeredBy(t, answer, [201, "{}"]);
    await assert.rejects(client.register("bot"), { name: "Unreachable", message: /may have been/ });
  }
});

test("a wait past the patience is not begun", async (t) => {
  const client = await answeredBy(t, problem(429, "too_many_versions", 86400));
  await assert.rejects(client.attempt("beat-lru"), { code: "too_many_versions", retryAfter: 86400 });
});

test("another kind of server is named", async (t) => {
  const client = await answeredBy(t, [200, "<html>"]);
  await assert.rejects(client.catalog(), /check the URL/);
});
