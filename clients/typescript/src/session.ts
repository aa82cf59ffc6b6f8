/** Keeps a view in step with the server, over a seat's socket. */

import { Connection } from "./connection.js";
import { MatchLost, Refused, RolledBack } from "./errors.js";
import type { Rest } from "./rest.js";
import * as rollback from "./rollback.js";
import { MatchView } from "./view.js";
import type { Action, AlgorithmTurn, MatchInfo, Message, Move, Request, Seat, Step, Turn } from "./wire.js";

interface Submission {
  step: number;
  requests?: Move[];
  action?: Action;
}

export class Session extends MatchView {
  protected readonly path: string;
  /** For the requests that play waits on. */
  protected readonly timed: Rest;
  /** The adversary's latest move. */
  protected sent: { step: number; move: Move } | undefined;
  private clockRead = performance.now();
  private connection: Connection | undefined;
  private turn: Turn | undefined;
  private busy = false;

  constructor(
    protected readonly rest: Rest,
    info: MatchInfo,
    /** The seat that a challenge or a tournament gave, or that this object last played. */
    public seat?: Seat,
  ) {
    super(info);
    this.path = `/matches/${info.id}`;
    this.timed = rest.withClock(() => this.timeLeft());
  }

  /** Hangs up. The match stays as it is, and the next move connects again. */
  close(): void {
    this.connection?.close();
    this.connection = this.turn = undefined;
  }

  /** The stored steps. */
  steps(after = 0): AsyncGenerator<Step, void> {
    return this.rest.items(`${this.path}/steps`, { cursor: after || undefined });
  }

  /** The turn of the seat in use, if it has come. */
  protected due(): Turn | undefined {
    if (this.seat === "adversary" && !this.isRemote()) {
      return this.stepsLeft ? { seat: "adversary", step: this.step + 1 } : undefined;
    }
    return this.turn && this.turn.step > this.movesMade() ? this.turn : undefined;
  }

  protected dueRequest(): Request {
    const turn = this.due();
    if (turn?.seat !== "algorithm") throw new RangeError("no request is due; name the one to serve");
    return (turn as AlgorithmTurn<Request>).request;
  }

  /** Takes messages in until `enough`, by default the seat's turn, or the end. Returns the new steps. */
  protected listen(seat: Seat, enough = () => this.due() !== undefined): Promise<Step[]> {
    return this.using(seat, async (connection, steps) => {
      const messages = connection.messages();
      while (!(this.over || (connection.isOpen && enough()))) {
        for await (const step of this.absorb((await messages.next()).value)) steps.push(step);
      }
    });
  }

  /** Returns once `move` is stored, with the steps that were served meanwhile. */
  protected exchange(seat: Seat, type: string, route: string, move: Submission): Promise<Step[]> {
    return this.using(seat, async (connection, steps) => {
      const messages = connection.messages({ type, ...move });
      while (!this.over) {
        const { value: message } = await messages.next();
        for await (const step of this.absorb(message)) steps.push(step);
        if (this.isReceipt(message, move)) return;
      }
      // Once the match is over, REST tells on a server of any version whether the move was stored.
      const stored = await this.timed.post<{ steps: Step[] }>(this.path + route, move);
      if (steps.length === 0) steps.push(...stored.steps);
    });
  }

  /** Takes a message in, and yields each step that is new once it is applied. */
  protected async *absorb(message: Message): AsyncGenerator<Step, void> {
    if ("match" in message) return yield* this.reach(message.match);
    if (message.clock) {
      this.info.clock = message.clock;
      this.clockRead = performance.now();
    }
    if (message.type === "turn") await this.takeTurn(message);
    if (this.status === "waiting") {
      // Only the match itself says who has joined.
      const { player, algorithm_player } = await this.fetch();
      Object.assign(this.info, { status: "live", player, algorithm_player });
    }
    for (const step of message.type === "steps" ? message.steps : []) {
      if (step.step > this.served) {
        this.apply(step);
        yield step;
      }
    }
  }

  protected async catchUp(info: MatchInfo): Promise<void> {
    const steps = this.reach(info);
    while (!(await steps.next()).done);
  }

  protected async fetch(): Promise<MatchInfo> {
    try {
      return await this.timed.get(this.path);
    } catch (error) {
      throw error instanceof Refused && error.code === "not_found" ? this.lost() : error;
    }
  }

  /** Throws `error`, or one that says so if it comes of the server having lost moves. */
  protected async explain(error: unknown): Promise<never> {
    if (error instanceof Refused && rollback.SUSPECT_CODES.includes(error.code)) {
      const info = await this.fetch();
      this.checkHistory(info);
      if (rollback.provesLoss(error, this.movesMade())) this.rollBack(info);
    }
    throw error;
  }

  private timeLeft(): number {
    const { clock, seat } = this;
    if (!clock || !seat || this.over) return Infinity;
    const left = Math.min(clock[`${seat}_ms`], clock.move_ms ?? Infinity);
    return (left - (clock.running === seat ? performance.now() - this.clockRead : 0)) / 1000;
  }

  private isRemote(): boolean {
    const { algorithm } = this.spec;
    return (typeof algorithm === "string" ? algorithm : algorithm.name) === "remote";
  }

  private movesMade(): number {
    return this.seat === "algorithm" ? this.served : this.step;
  }

  private async takeTurn(turn: Turn & Partial<AlgorithmTurn<Request>>): Promise<void> {
    const before: typeof turn | undefined = this.turn;
    this.turn = turn;
    if (before?.step === turn.step && String(before.request) !== String(turn.request)) {
      this.rollBack(await this.fetch());
    }
    if (turn.seat === "algorithm")
      this.info.step = Math.max(this.step, turn.step + (turn.ahead?.length ?? 0));
  }

  /** Throws unless `info` is this match, at least as far on as this object knows it to be. */
  protected checkHistory(info: MatchInfo): void {
    if (!rollback.isSameMatch(info, this.info)) throw this.lost();
    if (rollback.isBehind(info, this.info)) this.rollBack(info);
  }

  private rollBack(info: MatchInfo): never {
    const before = rollback.describe(this.info);
    this.adopt(info);
    this.last = this.sent = undefined;
    this.clockRead = performance.now();
    throw new RolledBack(
      `the server has lost the latest moves of match ${this.id}, as after a failover of its database: ` +
        `it was ${before}, and is ${rollback.describe(info)}`,
    );
  }

  private lost(): MatchLost {
    return new MatchLost(`the server no longer has match ${this.id}, as after a failover of its database`);
  }

  private isReceipt(message: Message, { step, requests = [] }: Submission): boolean {
    if (this.isRemote() || message.type !== "steps") return message.type === "accepted";
    // When a match ends elsewhere, its last steps come unasked, so those prove nothing.
    const beyond = Math.min(step + requests.length, this.spec.steps);
    return message.steps.every(({ step }) => step < beyond);
  }

  private async *reach(info: MatchInfo): AsyncGenerator<Step, void> {
    const read = performance.now();
    this.checkHistory(info);
    const missed = this.timed.items<Step>(`${this.path}/steps`, { cursor: this.served || undefined });
    for await (const step of this.served < info.served ? missed : []) {
      this.apply(step);
      yield step;
      if (step.step >= info.served) break;
    }
    this.adopt(info);
    this.clockRead = read;
  }

  private async using(
    seat: Seat,
    talk: (connection: Connection, steps: Step[]) => Promise<void>,
  ): Promise<Step[]> {
    if (this.busy) throw new Error(`match ${this.id} is busy; await each call before the next`);
    if (!this.connection || seat !== this.seat) {
      this.close();
      this.connection = new Connection(this.timed, `${this.path}/play`, { seat });
      this.seat = seat;
    }
    const steps: Step[] = [];
    this.busy = true;
    try {
      await talk(this.connection, steps);
    } catch (error) {
      // A late answer must not be taken for the next move's.
      this.close();
      await this.explain(error);
    } finally {
      this.busy = false;
    }
    if (this.over) this.close();
    return steps;
  }
}
