// Plays a whole tournament with the starter bot, in either format.

import { connect } from "nemesis-client";

import { adversary, algorithm } from "./starter.js";

const slug = process.argv[2];
if (!slug) throw new Error("name the tournament: node tournament.js SLUG");
const tournament = (await connect("entrant")).tournament(slug);
const played = await tournament.play({ adversary, algorithm });
console.log(`played ${played.length} matches`);
for await (const { rank, player, points } of tournament.standings()) console.log(rank, player, points);
