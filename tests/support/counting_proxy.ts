import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

/** A proxy on loopback before a Postgres server. */
export interface CountingProxy extends Disposable {
  port: number;
  /** The SQL of each round trip, which is all that a client sends before it hears an answer. */
  trips: string[][];
}

const QUERY = "Q".charCodeAt(0);

/** Starts a proxy for clients that do not use TLS. */
export async function countingProxy(serverPort: number): Promise<CountingProxy> {
  const trips: string[][] = [];
  const sockets: Socket[] = [];
  const proxy = createServer((client) => {
    const server = connect(serverPort, "127.0.0.1");
    for (const [socket, other] of [[client, server], [server, client]]) {
      sockets.push(socket.setNoDelay().on("error", () => {}));
      socket.pipe(other);
    }
    let trip: string[] | undefined;
    server.on("data", () => trip = undefined);
    client.on("data", (chunk) => {
      for (let at = 0, end; chunk[at] === QUERY; at = end) {
        end = at + 1 + chunk.readInt32BE(at + 1);
        if (!trip) trips.push(trip = []);
        trip.push(chunk.toString("utf8", at + 5, end - 1));
      }
    });
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  return {
    port: (proxy.address() as AddressInfo).port,
    trips,
    [Symbol.dispose]() {
      proxy.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
