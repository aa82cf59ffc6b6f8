import assert from "node:assert/strict";
import { test } from "node:test";

import { player, url } from "./server.js";

const client = await player();
const spec = { game: { kind: "paging", k: 1 }, algorithm: "random", steps: 1 };

for (const seed of [7, 7n, "7", 2n ** 53n + 1n, "18446744073709551615"]) {
  test(`the ${typeof seed} ${seed} is the match's seed`, async () => {
    const match = await (await client.create({ ...spec, seed })).play(() => 0);
    assert.equal(BigInt(`0x${match.info.seed}`), BigInt(seed));
    assert.equal(String((await match.export()).match.spec.seed), String(seed));
  });
}

test("a number that may have lost digits is refused", async () => {
  await assert.rejects(client.create({ ...spec, seed: 2 ** 53 }), /give a bigint or a string/);
});

test("a large seed that another program sent as a number is read whole", async () => {
  const body = JSON.stringify({ spec: { ...spec, seed: 0 } }).replace(":0}", ":18446744073709551615}");
  const headers = { Authorization: `Bearer ${client.token}` };
  const { id } = await (await fetch(`${url}/v1/matches`, { method: "POST", headers, body })).json();
  const match = await client.match(id);
  assert.equal(match.spec.seed, "18446744073709551615");
  await match.play(() => 0);
  assert.equal(match.spec.seed, "18446744073709551615");
});
