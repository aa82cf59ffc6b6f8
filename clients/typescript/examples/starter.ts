// A bot that plays any challenge legally, and few well: node starter.js [--practice] [CHALLENGE...]
// Without a name it plays them all. Copy it, and improve `adversary` or `algorithm` for the game you choose.

import { realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { connect, distribution, DRAW, served, STOP } from "nemesis-client";
import type { Adversary, Algorithm, Match, Request } from "nemesis-client";

/** Puts the best request in the form that the match's model takes. */
export const adversary: Adversary = async (match) => {
  if (match.model === "markov") return DRAW;
  if (match.model === "diffuse") {
    const count = Math.ceil(1 / (match.spec.model as { kind: string; epsilon: number }).epsilon);
    const requests = (await bestRequests(match, count)).slice(0, count);
    return distribution(requests.map((request) => [request, 1 / count]));
  }
  if (match.info.state?.bought) return STOP;
  const request = (await bestRequests(match, 1))[0]!;
  if (match.model === "adaptive_online") return served(request, match.legalActions(request, "adversary")[0]!);
  return request;
};

/** At least `count` requests, starting with those that the algorithm must pay for. */
async function bestRequests(match: Match, count: number): Promise<Request[]> {
  // Some models withhold the algorithm's position.
  const { game, step } = match;
  const state = match.info.state ?? {};
  const upTo = (length: number) => Array.from({ length }, (_, index) => index);
  if (game.kind === "task_system") {
    const node = state.node ?? step % match.points.length;
    const costs = upTo(count).map((index) => (game.max_task_cost as number) / (4 + index));
    return costs.map((cost) => match.points.map((point) => (point === node ? cost : 0)));
  }
  // One more than the algorithm can cover: few requests keep the optimum low.
  count = Math.max(count, 1 + (game.k ?? (game.servers as unknown[] | undefined)?.length ?? 1));
  let requests: Request[];
  try {
    requests = (await match.legalRequests()).slice(0, count);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const onPlane = (game.metric as { kind: string } | undefined)?.kind === "plane";
    requests = upTo(count).map((index) => (onPlane ? [index, 0] : index));
  }
  const covered = new Set((state.cache ?? state.servers ?? [state.node]).map(String));
  const isCovered = (request: Request) => Number(covered.has(String(request)));
  const first = step % requests.length;
  return [...requests.slice(first), ...requests.slice(0, first)].sort((a, b) => isCovered(a) - isCovered(b));
}

/** Takes the ways to serve a request in rotation. */
export const algorithm: Algorithm = (match, turn) => {
  if (match.game.kind === "traversal") return { path: match.points.filter((point) => point !== match.node) };
  const actions = match.legalActions();
  return actions[turn.step % actions.length]!;
};

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const client = await connect("starter");
  const slugs = process.argv.slice(2).filter((word) => word !== "--practice");
  if (slugs.length === 0) for await (const { slug } of client.challenges()) slugs.push(slug);
  for (const slug of slugs) {
    const match = await (process.argv.includes("--practice") ? client.practice(slug) : client.attempt(slug));
    await (match.seat === "algorithm" ? match.serve(algorithm) : match.play(adversary));
    console.log(`${slug}: ${match.status} with score ${match.score} at ${match.url}`);
  }
}
