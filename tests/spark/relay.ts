import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

/** Stands between a client and a server on loopback, to break their connections. */
export class Relay implements Disposable {
  /** How many of the next connections are hung up on. */
  refusals = 0;
  /** Whether what clients send is dropped, as if the server hung. */
  silent = false;
  /** Sees each thing that a client sends. Returning true cuts the connection once it is passed on. */
  cutAfter: (sent: string) => boolean = () => false;
  readonly #sockets = new Set<Socket>();
  readonly #server = createServer((client) => this.#accept(client));

  private constructor(private readonly serverPort: number) {}

  static async before(serverPort: number): Promise<Relay> {
    const relay = new Relay(serverPort);
    await once(relay.#server.listen(0, "127.0.0.1"), "listening");
    return relay;
  }

  get port(): number {
    return (this.#server.address() as AddressInfo).port;
  }

  #accept(client: Socket): void {
    if (this.refusals-- > 0) return void client.destroy();
    const server = connect(this.serverPort, "127.0.0.1");
    for (const [socket, other] of [[client, server], [server, client]]) {
      this.#sockets.add(socket.on("error", () => {}).on("close", () => other.end()));
    }
    server.pipe(client);
    client.on("data", (chunk) => {
      if (!this.silent) server.write(chunk);
      if (this.cutAfter(chunk.toString("latin1"))) client.destroy();
    });
  }

  [Symbol.dispose](): void {
    this.#server.close();
    for (const socket of this.#sockets) socket.destroy();
  }
}
