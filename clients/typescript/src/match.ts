/** Playing and watching one match. */

import { Refused } from "./errors.js";
import { Connection } from "./connection.js";
import { Batch, STOP } from "./moves.js";
import { Session } from "./session.js";
import type { Action, AlgorithmTurn, Export, Move, Schedule, Seat, Step, Turn } from "./wire.js";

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
    await this.catchUp(await this.rest.post(`${this.path}/finish`, {}, { query: { seat: this.seat } }));
    await this.listen("adversary", () => false);
    return this;
  }

  /** Fetches what has happened elsewhere. */
  async refresh(): Promise<this> {
    this.close();
    await this.catchUp(await this.rest.get(this.path));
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
    } finally {
      connection.close();
    }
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

  private async toTheEnd(seat: Seat, move: (turn: Turn) => Promise<void>): Promise<this> {
    try {
      for (let turn; (turn = await this.waitTurn(seat));) await move(turn);
    } catch (error) {
      // The clock can run out, or the opponent resign, while a move is on its way.
      if (!(error instanceof Refused && error.code === "match_over")) throw error;
      await this.listen(seat, () => false);
    } finally {
      this.close();
    }
    return this;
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
