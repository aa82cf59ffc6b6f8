/** Playing a whole tournament. */

import { MatchLost } from "./errors.js";
import { type Adversary, type Algorithm, Match } from "./match.js";
import type { Rest } from "./rest.js";
import type { Challenge, MatchInfo, Seat, Standing, TournamentInfo } from "./wire.js";

/** A function for either seat, or for both. */
export interface Bots<R = number> {
  adversary?: Adversary;
  algorithm?: Algorithm<R>;
}

interface Next {
  match: MatchInfo | null;
  seat: Seat;
  done: boolean;
}

/** A tournament on the server. Its schedule is kept there, so a bot can stop and start again. */
export class Tournament {
  private readonly path: string;

  constructor(
    private readonly rest: Rest,
    slug: string,
  ) {
    this.path = `/tournaments/${encodeURIComponent(slug)}`;
  }

  info(): Promise<TournamentInfo> {
    return this.rest.get(this.path);
  }

  /** Joins, which is safe to repeat. In a round robin, `seat` says what to play. */
  async enter(seat?: Seat | "both"): Promise<this> {
    await this.rest.post(`${this.path}/entries`, { seat });
    return this;
  }

  /** Waits for each match in turn, until there will be no more. One left unfinished comes again. */
  async *matches(): AsyncGenerator<Match, void> {
    const info = await this.info();
    const limits = [info, ...(await this.gauntlet(info))].map(({ clock }) => clock?.initial_ms);
    const timed = this.rest.withTimeLimits(info.move_ms, ...limits);
    for (;;) {
      const next = await timed.poll<Next>(`${this.path}/next`);
      if (next.done) return;
      if (!next.match) continue;
      const match = new Match(this.rest, next.match, next.seat);
      try {
        yield match;
      } finally {
        match.close();
      }
    }
  }

  /** Enters in the seats for which there is a function, and plays every match. */
  async play<R = number>({ adversary, algorithm }: Bots<R>): Promise<Match[]> {
    if (!adversary && !algorithm) throw new TypeError("play() needs an adversary, an algorithm or both");
    const gauntlet = await this.gauntlet(await this.info());
    for (const { slug, seat = "adversary" } of gauntlet) {
      if (!{ adversary, algorithm }[seat])
        throw new TypeError(`play() needs an ${seat} for the challenge ${slug}`);
    }
    await this.enter(
      gauntlet.length || (adversary && algorithm) ? undefined : adversary ? "adversary" : "algorithm",
    );
    const played = [];
    for await (const match of this.matches()) {
      try {
        if (match.seat === "algorithm" && algorithm) played.push(await match.serve(algorithm));
        else if (adversary) played.push(await match.play(adversary));
      } catch (error) {
        if (!(error instanceof MatchLost)) throw error;
        this.rest.options.warn(`${error.message}; asking for the next`);
      }
    }
    return played;
  }

  /** Every entrant, best first, or the page that has the player `around` in its middle. */
  standings(options: { seat?: Seat; around?: string } = {}): AsyncGenerator<Standing, void> {
    return this.rest.items(`${this.path}/standings`, options);
  }

  /** A gauntlet's challenges, each with a seat and a clock of its own. A round robin sets those itself. */
  private gauntlet({ format, challenges }: TournamentInfo): Promise<Challenge[]> {
    const slugs = format === "gauntlet" ? challenges : [];
    return Promise.all(
      slugs.map((slug) => this.rest.get<Challenge>(`/challenges/${encodeURIComponent(slug)}`)),
    );
  }
}
