/** Keeps a view in step with the server, over a seat's socket. */

import { Connection } from "./connection.js";
import type { Rest } from "./rest.js";
import { MatchView } from "./view.js";
import type { Action, MatchInfo, Message, Move, Seat, Step, Turn } from "./wire.js";

interface Submission {
  step: number;
  requests?: Move[];
  action?: Action;
}

export class Session extends MatchView {
  protected readonly path: string;
  private connection: Connection | undefined;
  private turn: Turn | undefined;
  private busy = false;

  constructor(
    protected readonly rest: Rest,
    info: MatchInfo,
    /** The seat that a tournament gave, or that this object last played. */
    public seat?: Seat,
  ) {
    super(info);
    this.path = `/matches/${info.id}`;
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
    if (this.seat === "adversary" && !this.clock) {
      return this.stepsLeft ? { seat: "adversary", step: this.step + 1 } : undefined;
    }
    const done = this.seat === "adversary" ? this.step : this.served;
    return this.turn && this.turn.step > done ? this.turn : undefined;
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
      // The socket of a match that is over takes nothing, but REST still tells if the move was stored.
      const stored = await this.rest.post<{ steps: Step[] }>(this.path + route, move);
      if (steps.length === 0) steps.push(...stored.steps);
    });
  }

  /** Takes a message in, and yields each step that is new once it is applied. */
  protected async *absorb(message: Message): AsyncGenerator<Step, void> {
    if ("match" in message) return yield* this.reach(message.match);
    if (message.clock) this.info.clock = message.clock;
    if (message.type === "turn") this.turn = message;
    if (this.status === "waiting") {
      // Only the match itself says who has joined.
      const { player, algorithm_player } = await this.rest.get<MatchInfo>(this.path);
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

  private isReceipt(message: Message, { step, requests = [] }: Submission): boolean {
    if (this.clock || message.type !== "steps") return message.type === "accepted";
    // When a match ends elsewhere, its last steps come unasked, so those prove nothing.
    const beyond = Math.min(step + requests.length, this.spec.steps);
    return message.steps.every(({ step }) => step < beyond);
  }

  private async *reach(info: MatchInfo): AsyncGenerator<Step, void> {
    for await (const step of this.served < info.served ? this.steps(this.served) : []) {
      this.apply(step);
      yield step;
      if (step.step >= info.served) break;
    }
    this.adopt(info);
  }

  private async using(
    seat: Seat,
    talk: (connection: Connection, steps: Step[]) => Promise<void>,
  ): Promise<Step[]> {
    if (this.busy) throw new Error(`match ${this.id} is busy; await each call before the next`);
    if (!this.connection || seat !== this.seat) {
      this.close();
      this.connection = new Connection(this.rest, `${this.path}/play`, { seat });
      this.seat = seat;
    }
    const steps: Step[] = [];
    this.busy = true;
    try {
      await talk(this.connection, steps);
    } catch (error) {
      // A late answer must not be taken for the next move's.
      this.close();
      throw error;
    } finally {
      this.busy = false;
    }
    if (this.over) this.close();
    return steps;
  }
}
