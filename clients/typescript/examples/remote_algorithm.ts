// Plays the algorithm's seat with random marking, against the house's oblivious adversary.

import { type Algorithm, connect } from "nemesis-client";

const marked = new Set<number>();

const marking: Algorithm = ({ cache, game }, { request }) => {
  const evicted = [];
  if (!cache.includes(request) && cache.length === game.k) {
    if (cache.every((page) => marked.has(page))) marked.clear();
    const unmarked = cache.filter((page) => !marked.has(page));
    evicted.push(unmarked[Math.floor(Math.random() * unmarked.length)]!);
  }
  marked.add(request);
  return { evicted };
};

const client = await connect("marking");
const spec = {
  game: { kind: "paging", k: 4, pages: 5 },
  algorithm: "remote",
  model: "oblivious",
  steps: 400,
};
const match = await client.create(spec, { adversary: "uniform" });
const { online, offline, ratio } = await match.serve(marking);
console.log(`Marking paid ${online} and the optimum ${offline}: ratio ${ratio?.toFixed(3)}`);
console.log(match.url);
