/** Playing and watching one match. */

import { Refused, RolledBack } from "./errors.js";
import { Connection } from "./connection.js";
import * as legal from "./legal.js";
import { Batch, DRAW, served, STOP } from "./moves.js";
import { Session } from "./session.js";
import type {
  Action,
  AlgorithmTurn,
  Export,
  MatchInfo,
  Move,
  Request,
  Schedule,
  Seat,
  Step,
  Turn,
} from "./wire.js";

type Eventually<T> = T | Promise<T>;

/** Returns the next move, a `Batch` of them, or `STOP`. */
export type Adversary = (match: Match) => Eventually<Move | Batch | typeof STOP>;

/** Returns the action that serves the turn's request, or `STOP` to resign. */
export type Algorithm<R = number> = (
  match: Match,
  turn: AlgorithmTurn<R>,
) => Eventually<Action | typeof STOP>;

/** A batch goes in parts of this size, which is halved each time that a server finds it too much. */
const MOST_AT_ONCE = 1000;
const TOO_MUCH = ["batch_too_large", "message_too_large", "limit_exceeded"];

/** A match, kept up to date as it is played. Await each call before the next. */
export class Match extends Session {
  /** The match's page. */
  get url(): string {
    return this.rest.url + this.path;
  }

  /** Sends what `adversary` returns until the match is over. */
  play(adversary: Adversary): Promise<this> {
    return this.toTheEnd("adversary", async () => {
      const move = await adversary(this);
      if (move === STOP) await this.finish();
      else if (move instanceof Batch) await this.sendBatch(move);
      else await this.send(move);
    });
  }

  /** Answers each request with what `algorithm` returns until the match is over. */
  serve<R = number>(algorithm: Algorithm<R>): Promise<this> {
    return this.toTheEnd("algorithm", async (turn) => {
      const action = await algorithm(this, turn as AlgorithmTurn<R>);
      await (action === STOP ? this.finish() : this.act(action));
    });
  }

  /** Waits until `seat` is to move. Undefined means that the match is over. */
  waitTurn<R = number>(seat: "algorithm"): Promise<AlgorithmTurn<R> | undefined>;
  waitTurn(seat: Seat): Promise<Turn | undefined>;
  async waitTurn(seat: Seat): Promise<Turn | undefined> {
    await this.listen(seat);
    return this.over ? undefined : this.due();
  }

  /** Sends the adversary's moves, all or none, and returns the steps that they let be served. */
  async send(...moves: Move[]): Promise<Step[]> {
    if (this.status === "waiting") await this.listen("adversary");
    const first = this.step + 1;
    const steps = await this.exchange("adversary", "requests", "/requests", { step: first, requests: moves });
    this.info.step = Math.max(this.step, first + moves.length - 1);
    this.sent = { step: first + moves.length - 1, move: moves.at(-1) ?? null };
    moves.forEach((move, index) => {
      if (move && typeof move === "object" && "serve" in move) {
        this.applyOwn(first + index, move.request, move.serve);
      }
    });
    return steps.concat(await this.listen("adversary"));
  }

  /** Answers the request that is due, as the algorithm, and returns its step. */
  async act(action: Action): Promise<Step> {
    await this.listen("algorithm");
    const step = this.served + 1;
    const [early] = await this.exchange("algorithm", "action", "/actions", { step, action });
    return early ?? (await this.listen("algorithm", () => this.served >= step))[0]!;
  }

  /** Stops as the adversary, or resigns as the algorithm, and waits for the end. */
  async finish(): Promise<this> {
    this.close();
    // After a failover, this match's number may be another's.
    this.checkHistory(await this.fetch());
    // The turn comes again only if the server has lost the stop.
    do {
      const posted = this.timed.post<MatchInfo>(`${this.path}/finish`, {}, { query: { seat: this.seat } });
      await this.catchUp(await posted.catch((error) => this.explain(error)));
    } while (await this.waitTurn(this.seat ?? "adversary"));
    return this;
  }

  /** Fetches what has happened elsewhere. */
  async refresh(): Promise<this> {
    this.close();
    await this.catchUp(await this.fetch());
    return this;
  }

  /** Yields each step after `served` as it is played, until the match is over. */
  async *watch(): AsyncGenerator<Step, void> {
    this.close();
    const connection = new Connection(this.rest, `${this.path}/watch`);
    try {
      for await (const message of connection.messages()) {
        yield* this.absorb(message);
        if (this.over) return;
      }
    } catch (error) {
      await this.explain(error);
    } finally {
      connection.close();
    }
  }

  /** The requests that may come next. A RangeError says why, if they cannot be listed. */
  async legalRequests(): Promise<number[]> {
    if (this.over || !this.stepsLeft) return [];
    return legal.requests(this.game, this.game.access_graph ? await this.lastRequest() : undefined);
  }

  /** What an adversary's function may return next, in the form that the model takes. */
  async legalMoves(): Promise<Move[]> {
    if (this.model === "diffuse") {
      throw new RangeError(
        "the moves of diffuse cannot be listed: any distribution of legalRequests() is one",
      );
    }
    if (this.model === "markov") return this.over || !this.stepsLeft ? [] : [DRAW];
    const requests = await this.legalRequests();
    if (this.model !== "adaptive_online") return requests;
    return requests.flatMap((each) =>
      this.legalActions(each, "adversary").map((action) => served(each, action)),
    );
  }

  /** The whole match. Saved as JSON, it is what `nemesis verify` checks. */
  export(): Promise<Export> {
    return this.rest.get(`${this.path}/export`);
  }

  exportCsv(): Promise<string> {
    return this.rest.text(`${this.path}/export`, { format: "csv" });
  }

  /** What the optimum does at each step of a match that is over. */
  schedule(): Promise<Schedule> {
    return this.rest.get(`${this.path}/schedule`);
  }

  /** The latest request taken, which under lookahead may have no step yet. */
  private async lastRequest(): Promise<Request | undefined> {
    if (this.step === 0) return undefined;
    if (this.last?.step === this.step) return this.last.request;
    if (this.served === this.step) return (await this.steps(this.step - 1).next()).value?.request;
    if (this.sent?.step !== this.step) {
      throw new RangeError(
        "the requests cannot be listed: the last one was sent elsewhere, and has no step yet",
      );
    }
    const { move } = this.sent;
    return (move && typeof move === "object" && "request" in move ? move.request : move) as Request;
  }

  private async toTheEnd(seat: Seat, move: (turn: Turn) => Promise<void>): Promise<this> {
    for (let ended = false; ;) {
      try {
        if (ended) await this.listen(seat, () => false);
        for (let turn; (turn = await this.waitTurn(seat));) await move(turn);
        return this;
      } catch (error) {
        // The clock can run out, or the opponent resign, while a move is on its way.
        ended = error instanceof Refused && error.code === "match_over";
        if (error instanceof RolledBack) this.rest.options.warn(`${error.message}; playing on from there`);
        else if (!ended) throw error;
      } finally {
        this.close();
      }
    }
  }

  private async sendBatch(batch: Batch): Promise<void> {
    const before = this.step;
    const moves = batch.moves[Symbol.iterator]();
    const unsent: Move[] = [];
    let size = MOST_AT_ONCE;
    for (;;) {
      while (unsent.length < Math.min(size, this.stepsLeft)) {
        const next = moves.next();
        if (next.done) break;
        unsent.push(next.value);
      }
      const part = unsent.slice(0, size);
      if (part.length === 0) break;
      try {
        await this.send(...part);
        unsent.splice(0, part.length);
      } catch (error) {
        if (part.length === 1 || !(error instanceof Refused && TOO_MUCH.includes(error.code))) throw error;
        size = Math.floor(part.length / 2);
      }
    }
    if (this.step === before) throw new RangeError("the Batch is empty; return STOP to end the match");
  }
}
