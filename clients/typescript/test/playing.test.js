import assert from "node:assert/strict";
import { test } from "node:test";

import { Batch, Client, distribution, DRAW, STOP, Withheld } from "nemesis-client";

import { all, player, url } from "./server.js";

const client = await player();
const paging = (more) => ({ game: { kind: "paging", k: 2 }, algorithm: "lru", steps: 10, ...more });
const remote = paging({ game: { kind: "paging", k: 2, pages: 3 }, algorithm: "remote" });
const cruel = ({ cache }) => [0, 1, 2].find((page) => !cache.includes(page));
const firstSlot = ({ cache }, { request }) => ({
  evicted: cache.includes(request) || cache.length < 2 ? [] : [cache[0]],
});

test("an endless batch fills the match", async () => {
  function* cycle() {
    for (;;) yield* [0, 1, 2];
  }
  const match = await client.create(paging({ steps: 2500 }));
  await match.play(() => new Batch(cycle()));
  assert.deepEqual([match.status, match.online, match.offline], ["finished", 2500, 1251]);
  assert.deepEqual(await all(match.steps()), (await match.export()).steps);
  assert.equal((await match.exportCsv()).trim().split("\n").length, 2501);
  assert.equal((await match.schedule()).steps.at(-1).total, 1251);
});

test("an empty batch is an error and not a loop", async () => {
  const match = await client.create(paging());
  await assert.rejects(
    match.play(() => new Batch([])),
    /empty/,
  );
});

test("stopping serves what waits for lookahead", async () => {
  const match = await client.create(paging({ lookahead: { kind: "strong", size: 1 } }));
  assert.deepEqual(await match.send(1, 1), []);
  assert.equal((await match.send(2)).length, 2);
  await match.play(() => STOP);
  assert.deepEqual([match.info.ending, match.served, match.last.request], ["stopped", 3, 2]);
});

test("an oblivious adversary sees the algorithm only at the end", async () => {
  const match = await client.create(paging({ algorithm: "marking", model: "oblivious" }));
  await match.send(1, 2, 3);
  assert.deepEqual([match.offline, match.ratio], [3, null]);
  assert.throws(() => match.cache, Withheld);
  assert.equal((await match.finish()).online, 3);
});

test("the server draws under markov and diffuse", async () => {
  const chain = await client.create(paging({ model: { kind: "markov", transitions: [[1]] } }));
  assert.deepEqual((await chain.play(() => DRAW)).cache, [0]);
  const diffuse = await client.create(paging({ model: { kind: "diffuse", epsilon: 0.5 } }));
  const [{ request }] = await diffuse.send(distribution([7, 8].map((page) => [page, 0.5])));
  assert.deepEqual(diffuse.cache, [request]);
});

test("a refusal has the server's words, and play goes on", async () => {
  const match = await client.create(paging());
  await assert.rejects(match.send(1, -1), { code: "illegal_request", status: 422, detail: /step 2/ });
  for (const megabytes of [3, 9]) {
    await assert.rejects(match.send("x".repeat(megabytes << 20)), { code: "message_too_large" });
  }
  assert.equal((await match.send(1))[0].step, 1);
});

test("a second writer gets a conflict, and can resume", async () => {
  const first = await client.create(paging());
  const second = await client.match(first.id);
  await first.send(1, 2);
  await assert.rejects(second.send(5), { code: "step_conflict", expectedStep: 3 });
  assert.equal((await second.play(() => 1)).online, 2);
  await assert.rejects(first.send(9), { code: "step_conflict" });
  assert.ok((await first.refresh()).over);
});

test("a refused handshake says why", async () => {
  const { id } = await client.create(paging());
  await assert.rejects((await (await player()).match(id)).send(1), { code: "not_your_match" });
  await assert.rejects((await new Client(url).match(id)).send(1), { code: "missing_token" });
  assert.throws(() => new Client("localhost:8080"), /must look like http/);
});

test("a call that is not awaited is caught", async () => {
  const match = await client.create(paging());
  const first = match.send(1);
  await assert.rejects(match.send(2), /await each call/);
  assert.equal((await first).length, 1);
});

test("history is read page by page", async () => {
  const author = await player();
  const ids = [];
  while (ids.length < 52) ids.unshift((await author.create(paging())).id);
  const listed = await all(author.matches({ player: (await author.me()).name }));
  assert.deepEqual(
    listed.map(({ id }) => id),
    ids,
  );
});

test("two bots play each other", async () => {
  const match = await client.create(remote);
  const joining = player().then(async (other) => (await other.join(match.id)).serve(firstSlot));
  const [played, served] = await Promise.all([match.play(cruel), joining]);
  assert.deepEqual([played.online, served.online], [10, 10]);
});

test("an illegal action can be put right, and an algorithm can resign", async () => {
  const match = await client.create(remote, { adversary: "cruel" });
  await assert.rejects(
    match.serve(() => ({ evicted: [9] })),
    { code: "illegal_action" },
  );
  await match.serve((match, turn) => (turn.step > 4 ? STOP : firstSlot(match, turn)));
  assert.deepEqual([match.served, match.info.ending], [4, "resigned"]);
});

test("a bot that runs out of time gets the result", async () => {
  const match = await client.create(remote, { adversary: "cruel", clock: { initial_ms: 500 } });
  await match.serve(async (match, turn) => {
    await all((await client.match(match.id)).watch());
    return firstSlot(match, turn);
  });
  assert.deepEqual([match.info.ending, match.info.forfeited_by], ["timeout", "algorithm"]);
});

test("a signal ends a wait", async () => {
  const stop = new AbortController();
  const match = await (await player({ signal: stop.signal })).create(remote);
  const waiting = match.play(cruel);
  await client.match(match.id);
  stop.abort();
  await assert.rejects(waiting, { name: "AbortError" });
});
