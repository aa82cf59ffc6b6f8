/** A server, as one player sees it. */

import { Match } from "./match.js";
import { Rest } from "./rest.js";
import type { Options } from "./retry.js";
import { withExactSeed } from "./seed.js";
import { Tournament } from "./tournament.js";
import type {
  Challenge,
  LeaderboardEntry,
  MatchInfo,
  Named,
  Player,
  Seat,
  Spec,
  TimeControl,
  TournamentInfo,
} from "./wire.js";

const DEFAULT_URL = "http://127.0.0.1:8080";

/** Who plays a match whose algorithm is `remote`. */
export interface Seating {
  seat?: Seat;
  /** A built-in adversary for the house to play. Without one, the match waits for a second player. */
  adversary?: Named;
  /** The only player who may join. */
  opponent?: string;
  clock?: TimeControl;
}

export type MatchFilters = Partial<
  Record<"player" | "status" | "game" | "algorithm" | "challenge" | "tournament", string>
>;

/** Talks to the server at `url`. Reading needs no token. */
export class Client {
  private readonly rest: Rest;

  constructor(url = DEFAULT_URL, token?: string, options: Options = {}) {
    this.rest = new Rest(url, token, options);
  }

  get url(): string {
    return this.rest.url;
  }

  get token(): string | undefined {
    return this.rest.token;
  }

  /** Becomes a new player. Keep `token`: the server shows it only once. */
  async register(name: string): Promise<this> {
    this.rest.token = (await this.rest.post<{ token: string }>("/players", { name }, { once: true })).token;
    return this;
  }

  me(): Promise<Player> {
    return this.rest.get("/me");
  }

  /** The games, algorithms, models and adversaries. */
  catalog(): Promise<Record<string, unknown>> {
    return this.rest.get("/catalog");
  }

  /** Creates an unranked match. */
  async create(spec: Spec, seating: Seating = {}): Promise<Match> {
    const timed = this.rest.withTimeLimits(seating.clock?.initial_ms);
    const info = await timed.create<MatchInfo>("/matches", { spec: withExactSeed(spec), ...seating });
    return new Match(this.rest, info, seating.seat);
  }

  /** A match as it stands, to resume, watch or read. */
  async match(id: number): Promise<Match> {
    return new Match(this.rest, await this.rest.get(`/matches/${id}`));
  }

  /** Takes the free seat of a waiting match, which starts its clocks. */
  async join(id: number): Promise<Match> {
    // Until the match starts, either clock shows what both start with.
    const timed = this.rest.withTimeLimits((await this.match(id)).clock?.adversary_ms);
    return new Match(this.rest, await timed.post(`/matches/${id}/join`, {}));
  }

  /** Matches, newest first. */
  matches(filters: MatchFilters = {}): AsyncGenerator<MatchInfo, void> {
    return this.rest.items("/matches", filters);
  }

  challenges(): AsyncGenerator<Challenge, void> {
    return this.rest.items("/challenges");
  }

  challenge(slug: string): Promise<Challenge> {
    return this.rest.get(`/challenges/${encodeURIComponent(slug)}`);
  }

  /**
   * Creates a ranked match, whose `seat` says which side to play.
   * Where chance takes part, the matches of one `version` are scored together.
   */
  attempt(challenge: string, options: { version?: string; tournament?: string } = {}): Promise<Match> {
    return this.start(challenge, options);
  }

  /** Creates a private, unranked match on a challenge, perhaps with another clock. */
  practice(challenge: string, options: { clock?: TimeControl } = {}): Promise<Match> {
    return this.start(challenge, { practice: true, ...options });
  }

  /** Every entry, best first, or the page that has the player `around` in its middle. */
  leaderboard(challenge: string, options: { around?: string } = {}): AsyncGenerator<LeaderboardEntry, void> {
    return this.rest.items(`/challenges/${encodeURIComponent(challenge)}/leaderboard`, options);
  }

  tournaments(): AsyncGenerator<TournamentInfo, void> {
    return this.rest.items("/tournaments");
  }

  tournament(slug: string): Tournament {
    return new Tournament(this.rest, slug);
  }

  private async start(
    challenge: string,
    body: { clock?: TimeControl; [field: string]: unknown },
  ): Promise<Match> {
    const clock = body.clock ?? (await this.challenge(challenge)).clock;
    const info = await this.rest
      .withTimeLimits(clock?.initial_ms)
      .create<MatchInfo>("/matches", { challenge, ...body });
    return new Match(this.rest, info, info.house ? "algorithm" : "adversary");
  }
}

/**
 * A client for NEMESIS_URL with NEMESIS_TOKEN, or else as a new player called `name` and a random tag.
 * NEMESIS_TIMEOUT and NEMESIS_PATIENCE set those options. In a browser, the server is the page's own.
 */
export async function connect(name = "bot"): Promise<Client> {
  const env = typeof process === "object" ? process.env : {};
  const seconds = (text?: string) => (text ? Number(text) : undefined);
  const options = { timeout: seconds(env.NEMESIS_TIMEOUT), patience: seconds(env.NEMESIS_PATIENCE) };
  const client = new Client(env.NEMESIS_URL || globalThis.location?.origin, env.NEMESIS_TOKEN, options);
  return client.token ? client : client.register(`${name}-${Math.random().toString(16).slice(2, 10)}`);
}
