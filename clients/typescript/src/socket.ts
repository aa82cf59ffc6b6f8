/** One WebSocket connection, in Node or a browser. */

import type { Rest } from "./rest.js";
import { Lost, Silence, sleep } from "./retry.js";

const IN_NODE = typeof process === "object" && Boolean(process.versions?.node);

export class Socket {
  private readonly inbox: string[] = [];
  private closed: Lost | undefined;
  private wake: (() => void) | undefined;

  private constructor(
    private readonly rest: Rest,
    private readonly socket: WebSocket,
    readonly close: () => void,
  ) {
    socket.onmessage = ({ data }) => {
      this.inbox.push(data as string);
      this.wake?.();
    };
    // A close always follows.
    socket.onerror = () => {};
    socket.onclose = ({ code, reason }) => {
      this.closed = new Lost(reason || `the connection closed with code ${code}`);
      this.wake?.();
    };
  }

  static async open(rest: Rest, httpAddress: string): Promise<Socket> {
    const address = httpAddress.replace("http", "ws");
    if (!IN_NODE) {
      // A browser cannot set headers, and a token must stay out of URLs.
      const socket = new WebSocket(address, ["nemesis", ...(rest.token ? [`bearer.${rest.token}`] : [])]);
      return new Socket(rest, socket, () => socket.close());
    }
    const ws = await import("ws");
    const socket = new ws.WebSocket(address, { headers: rest.headers(), perMessageDeflate: false });
    // An idle socket must not keep a finished program running.
    socket.on("upgrade", (response) => response.socket.unref());
    return new Socket(rest, socket as unknown as WebSocket, () => socket.terminate());
  }

  send(text: string): void {
    this.socket.send(text);
  }

  async receive(timeout: number): Promise<string> {
    if (this.inbox.length === 0 && !this.closed) {
      await sleep(timeout, this.rest.options.signal, (wake) => (this.wake = wake));
    }
    const text = this.inbox.shift();
    if (text === undefined) throw this.closed ?? new Silence();
    return text;
  }
}
