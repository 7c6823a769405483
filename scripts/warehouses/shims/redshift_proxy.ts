import { Buffer } from "node:buffer";
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { toPostgres } from "./redshift_sql.ts";

const QUERY = "Q".charCodeAt(0);

function translated(message: Buffer): Buffer {
  if (message[0] !== QUERY) return message;
  const sql = toPostgres(message.subarray(5, -1).toString());
  const query = Buffer.from(`Q....${sql}\0`);
  query.writeUInt32BE(query.length - 1, 1);
  return query;
}

/** Passes on a client's messages whole. Only the first has no byte for its kind. */
function forward(client: Socket, server: Socket): void {
  let pending = Buffer.alloc(0);
  let kindBytes = 0;
  client.on("data", (chunk: Buffer) => {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= kindBytes + 4) {
      const size = kindBytes + pending.readUInt32BE(kindBytes);
      if (pending.length < size) return;
      server.write(translated(pending.subarray(0, size)));
      [pending, kindBytes] = [pending.subarray(size), 1];
    }
  });
}

/** Listens on loopback for clients of Redshift, and serves them from the Postgres on `port`. */
export async function startProxy(port: number): Promise<{ port: number } & Disposable> {
  const listener = createServer({ noDelay: true }, (client) => {
    const server = connect({ host: "127.0.0.1", port, noDelay: true });
    forward(client, server);
    server.pipe(client);
    client.on("close", () => server.end()).on("error", () => server.destroy());
    server.on("error", () => client.destroy());
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  return {
    port: (listener.address() as AddressInfo).port,
    [Symbol.dispose]: () => void listener.close(),
  };
}
