import assert from "node:assert/strict";
import { test } from "node:test";

import { Withheld } from "nemesis-client";

import { administer, all, player } from "./server.js";

const cruel = ({ cache }) => [0, 1, 2, 3].find((page) => !cache.includes(page));

function host(slug, format, more) {
  const times = { starts_at: "2020-01-01T00:00:00Z", ends_at: "2100-01-01T00:00:00Z" };
  return administer("/v1/tournaments", {
    slug,
    name: slug,
    format,
    challenges: ["beat-lru"],
    ...times,
    ...more,
  });
}

test("a ranked match reaches the leaderboard", async () => {
  const client = await player();
  assert.ok((await all(client.challenges())).some(({ slug }) => slug === "beat-lru"));
  assert.equal((await client.challenge("beat-lru")).spec.steps, 60);
  const match = await (await client.attempt("beat-lru")).play(cruel);
  const [entry] = await all(client.leaderboard("beat-lru", { around: (await client.me()).name }));
  assert.deepEqual([entry.rank, entry.match, entry.score], [1, match.id, 60 / 22]);
});

test("a gauntlet resumes the match that was left, and hides it from others", async () => {
  await host("gauntlet", "gauntlet", { attempts: 2 });
  const [client, stranger] = [await player(), await player()];
  const tournament = await client.tournament("gauntlet").enter();
  assert.equal((await tournament.info()).entrants, 1);
  assert.ok((await all(client.tournaments())).some(({ slug }) => slug === "gauntlet"));
  const left = await client.attempt("beat-lru", { tournament: "gauntlet" });
  await left.send(0);
  const watched = await stranger.match(left.id);
  assert.throws(() => watched.cache, Withheld);
  const played = await tournament.play({ adversary: cruel });
  assert.deepEqual([played.length, played[0].id], [2, left.id]);
});

test("each bot of a round robin plays the seat that it has a function for", async () => {
  await host("robin", "round_robin", { invitation_only: true });
  const [first, second] = [await player(), await player()];
  for (const [client, seat] of [
    [first, "adversary"],
    [second, "algorithm"],
  ]) {
    await administer("/v1/tournaments/robin/entries", { player: (await client.me()).name, seat });
  }
  const algorithm = ({ cache }) => ({ evicted: cache.length === 3 ? [cache[0]] : [] });
  const played = await Promise.all([
    first.tournament("robin").play({ adversary: cruel }),
    second.tournament("robin").play({ algorithm }),
  ]);
  assert.deepEqual(
    played.flat().map(({ seat, online }) => `${seat} ${online}`),
    ["adversary 60", "algorithm 60"],
  );
});
