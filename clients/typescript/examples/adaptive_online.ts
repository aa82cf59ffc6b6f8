// An adaptive-online adversary: it serves each request from a cache of its own, and pays for that.
// It asks for a new page only once RANDOM holds all of its own, and the ratio tends to k.

import { connect, type Match, served } from "nemesis-client";

const k = 4;

function adversary(match: Match) {
  const own = match.adversaryState.cache ?? [];
  const lacking = own.find((page) => !match.cache.includes(page));
  if (lacking !== undefined) return served(lacking, { evicted: [] });
  return served(match.step, { evicted: own.length === k ? own.slice(0, 1) : [] });
}

const client = await connect("online");
const game = { kind: "paging", k };
const match = await client.create({ game, algorithm: "random", model: "adaptive_online", steps: 600 });
const { online, adversary: own, ratio } = (await match.play(adversary)).info;
console.log(`RANDOM paid ${online} and the adversary ${own}: ratio ${ratio?.toFixed(3)}`);
console.log(match.url);
