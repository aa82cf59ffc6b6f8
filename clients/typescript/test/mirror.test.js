// After every move, the client's match equals the server's. The Python tests play the same games.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { served } from "nemesis-client";

import { all, player } from "./server.js";

const games = JSON.parse(readFileSync(new URL("../../tests/games.json", import.meta.url)));
const [client, other] = [await player(), await player()];

async function assertMirrored(match) {
  assert.ok(!match.over, "a match that is over is sent whole");
  assert.deepEqual({ ...match.info, clock: null }, { ...(await client.match(match.id)).info, clock: null });
}

for (const { game, algorithm, requests, actions } of games) {
  test(`an adversary knows both positions in ${game.kind}`, async () => {
    for (const lookahead of game.kind === "traversal"
      ? [undefined]
      : [undefined, { kind: "weak", size: 2 }]) {
      const match = await client.create({ game, algorithm, lookahead, model: "adaptive_online", steps: 99 });
      for (const [index, request] of requests.entries()) {
        await match.send(served(request, actions[index]));
        await assertMirrored(match);
      }
    }
  });

  test(`a remote algorithm and a spectator know its position in ${game.kind}`, async () => {
    const created = await client.create({ game, algorithm: "remote", steps: 99 });
    const sending = created.send(...requests);
    const [match, watched] = [await other.join(created.id), await other.match(created.id)];
    const watching = watched.watch();
    for (const action of actions) {
      assert.deepEqual(await match.act(action), (await watching.next()).value);
      const { state } = await other.match(match.id);
      assert.deepEqual([match.state, watched.state], [state, state]);
    }
    assert.deepEqual(await sending, await all(match.steps()));
    await assertMirrored(created);
  });
}
