/** What a bot knows of a match. */

import { Withheld } from "./errors.js";
import * as legal from "./legal.js";
import { advance } from "./mirror.js";
import type { Action, Clock, Game, MatchInfo, Point, Request, Seat, State, Step } from "./wire.js";

/** A match as of the last message from the server. Reading it sends nothing. */
export abstract class MatchView {
  /** The latest step that this object has seen served. */
  last: Step | undefined;
  /** An adversary serves a request when it sends it, which under lookahead is before its step comes. */
  private ownStep: number;

  /** `info` is the match in its wire form. */
  constructor(public info: MatchInfo) {
    this.ownStep = info.step;
  }

  get id(): number {
    return this.info.id;
  }

  get spec(): MatchInfo["spec"] {
    return this.info.spec;
  }

  get game(): Game {
    return this.spec.game;
  }

  /** The kind of the spec's `model`. */
  get model(): string {
    const { model = "adaptive_offline" } = this.spec;
    return typeof model === "string" ? model : model.kind;
  }

  get status(): string {
    return this.info.status;
  }

  get over(): boolean {
    return this.status !== "waiting" && this.status !== "live";
  }

  /** How many requests are taken. */
  get step(): number {
    return this.info.step;
  }

  /** How many requests are answered. Lookahead makes it lag behind `step`. */
  get served(): number {
    return this.info.served;
  }

  get stepsLeft(): number {
    return this.spec.steps - this.step;
  }

  /** The algorithm's cost. */
  get online(): number {
    return this.shown("online");
  }

  /** The optimum of the answered requests. */
  get offline(): number {
    return this.shown("offline");
  }

  /** Null while it is withheld, or its divisor is 0. */
  get ratio(): number | null {
    return this.info.ratio ?? null;
  }

  /** The ratio, with a challenge's `min_offline` as the least divisor. Null while it is withheld. */
  get score(): number | null {
    const { score, min_offline: floor, online, offline = 0, adversary = offline, challenge } = this.info;
    if (score !== undefined) return score;
    if (floor === undefined) return challenge ? null : this.ratio;
    // In millionths, as the server divides.
    const divisor = Math.round(1e6 * Math.max(adversary, floor));
    return online !== undefined && divisor ? Math.round(1e6 * online) / divisor : null;
  }

  get clock(): Clock | undefined {
    return this.info.clock;
  }

  /** The algorithm's position. */
  get state(): State {
    return this.shown("state");
  }

  /** The algorithm's pages in slot order, in the paging games. */
  get cache(): number[] {
    return [...this.part("cache")];
  }

  /** The algorithm's points, in the server games. */
  get servers(): Point[] {
    return [...this.part("servers")];
  }

  /** The algorithm's node, in `task_system` and `traversal`. */
  get node(): number {
    return this.part("node");
  }

  /** The points of the game's metric, if it is finite. */
  get points(): number[] {
    return legal.points(this.game);
  }

  /** The adversary's own position, under `adaptive_online`. */
  get adversaryState(): State {
    return this.shown("adversary_state");
  }

  /**
   * The ways to serve `request`, or the one that is due, that evict or move no more than they must.
   * The seat `adversary` starts from the adversary's own position, under `adaptive_online`.
   */
  legalActions(request?: Request, seat: Seat = "algorithm"): Action[] {
    const state = seat === "algorithm" ? this.state : this.adversaryState;
    return legal.actions(this.game, state, request ?? this.dueRequest(), seat);
  }

  protected abstract dueRequest(): Request;

  protected adopt(info: MatchInfo): void {
    this.info = info;
    this.ownStep = info.step;
  }

  protected apply(step: Step): void {
    const { info } = this;
    const { request, action, serve } = step;
    delete info.score;
    if (!action) delete info.state;
    if (request !== undefined) {
      if (info.state && action) info.state = advance(this.game.kind, info.state, request, action);
      if (serve) this.applyOwn(step.step, request, serve);
    }
    for (const total of ["online", "offline", "adversary", "ratio"] as const) {
      if (total in step) Object.assign(info, { [total]: step[total] });
    }
    info.served = step.step;
    info.step = Math.max(step.step, info.step);
    this.last = step;
  }

  protected applyOwn(number: number, request: Request, serve: Action): void {
    if (this.info.adversary_state && number > this.ownStep) {
      this.info.adversary_state = advance(this.game.kind, this.info.adversary_state, request, serve);
      this.ownStep = number;
    }
  }

  private shown<F extends keyof MatchInfo>(field: F): NonNullable<MatchInfo[F]> {
    const value = this.info[field];
    if (value == null) throw new Withheld(`match ${this.id} does not show you \`${field}\` now`);
    return value;
  }

  private part<F extends keyof State>(field: F): NonNullable<State[F]> {
    const value = this.state[field];
    if (value == null) throw new TypeError(`a position in ${this.game.kind} has no \`${field}\``);
    return value;
  }
}
