/** A match's socket, opened again whenever it fails. */

import { Refused } from "./errors.js";
import type { Query, Rest } from "./rest.js";
import { Lost, Silence } from "./retry.js";
import { parseExactly } from "./seed.js";
import { Socket } from "./socket.js";
import type { Message, Problem } from "./wire.js";

async function receive(socket: Socket, timeout: number): Promise<Message> {
  const message = parseExactly(await socket.receive(timeout)) as Message | ({ type: "error" } & Problem);
  if (message.type === "error") throw new Refused(message);
  return message;
}

export class Connection {
  private readonly address: string;
  private socket: Socket | undefined;

  constructor(
    private readonly rest: Rest,
    path: string,
    query?: Query,
  ) {
    this.address = rest.address(path, query);
  }

  get isOpen(): boolean {
    return this.socket !== undefined;
  }

  close(): void {
    this.socket?.close();
    this.socket = undefined;
  }

  /**
   * The server's messages, without end. Each new connection starts with `match`.
   *
   * `move` is sent on each connection; its step number makes the server take it once.
   */
  async *messages(move?: object): AsyncGenerator<Message, never> {
    const text = move && JSON.stringify(move);
    const retry = this.rest.retry();
    for (;;) {
      let socket = this.socket;
      let heard = this.isOpen;
      try {
        if (!socket) {
          socket = this.socket = await Socket.open(this.rest, this.address);
          yield await receive(socket, retry.timeout).catch((error) => this.explain(error, retry.timeout));
          heard = true;
          if (!text) retry.reset();
        }
        if (text) socket.send(text);
        for (;;) yield await receive(socket, retry.timeout);
      } catch (cause) {
        this.close();
        // A slow opponent and a dead connection sound alike; a new one tells them apart.
        if (text || !heard || !(cause instanceof Silence)) await retry.wait(cause);
      }
    }
  }

  /** A browser is not told why a handshake failed, so the same address is asked by plain HTTP. */
  private async explain(error: unknown, timeout: number): Promise<never> {
    if (error instanceof Lost && !(error instanceof Silence)) {
      await this.rest.attempt(this.address, timeout).catch((why) => {
        if (!(why instanceof Refused && why.code === "not_a_websocket")) throw why;
      });
    }
    throw error;
  }
}
