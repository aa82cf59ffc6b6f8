// Plays a whole tournament of paging challenges, in either format.

import { type Adversary, type Algorithm, connect } from "nemesis-client";

const adversary: Adversary = ({ cache }) => {
  let page = 0;
  while (cache.includes(page)) page++;
  return page;
};

const algorithm: Algorithm = ({ cache, game }, { request }) => {
  const needsRoom = !cache.includes(request) && cache.length === game.k;
  return { evicted: needsRoom ? [Math.max(...cache)] : [] };
};

const slug = process.argv[2];
if (!slug) throw new Error("name the tournament: node tournament.js SLUG");
const tournament = (await connect("entrant")).tournament(slug);
const played = await tournament.play({ adversary, algorithm });
console.log(`played ${played.length} matches`);
for await (const { rank, player, points } of tournament.standings()) console.log(rank, player, points);
