// A diffuse adversary: no page may be likelier than epsilon, so it cannot just name the missing one.

import { connect, distribution, type Match } from "nemesis-client";

const PAGES = [0, 1, 2, 3, 4];
const SPREAD = 2;

function diffuse({ cache }: Match) {
  // Few pages keep the optimum low. Of those, the ones that LRU lacks come first.
  const pages = [...PAGES].sort((a, b) => Number(cache.includes(a)) - Number(cache.includes(b)));
  return distribution(pages.slice(0, SPREAD).map((page) => [page, 1 / SPREAD]));
}

const client = await connect("diffuse");
const model = { kind: "diffuse", epsilon: 1 / SPREAD };
const match = await client.create({ game: { kind: "paging", k: 4 }, algorithm: "lru", model, steps: 400 });
await match.play(diffuse);
console.log(`LRU paid ${match.online} and the optimum ${match.offline}: ratio ${match.ratio?.toFixed(3)}`);
console.log(match.url);
