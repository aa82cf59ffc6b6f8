// Drives LRU to its competitive ratio, k, by always asking for the page that it lacks.

import { connect, type Match } from "nemesis-client";

function cruel(match: Match): number {
  let page = 0;
  while (match.cache.includes(page)) page++;
  return page;
}

const client = await connect("cruel");
const match = await client.create({ game: { kind: "paging", k: 4 }, algorithm: "lru", steps: 1000 });
await match.play(cruel);
console.log(`LRU paid ${match.online} and the optimum ${match.offline}: ratio ${match.ratio?.toFixed(3)}`);
console.log(match.url);
