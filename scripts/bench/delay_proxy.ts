import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

/** A proxy on loopback. */
export interface DelayProxy extends Disposable {
  port: number;
}

/** Makes a server on loopback seem `roundTripMs` away. */
export async function delayProxy(serverPort: number, roundTripMs: number): Promise<DelayProxy> {
  function forward(from: Socket, to: Socket): void {
    const later = (step: () => void): void => void setTimeout(step, roundTripMs / 2);
    from.setNoDelay().on("error", () => {});
    from.on("data", (chunk) => later(() => to.write(chunk)));
    from.on("close", () => later(() => to.end()));
  }
  const proxy = createServer((client) => {
    const server = connect(serverPort, "127.0.0.1");
    forward(client, server);
    forward(server, client);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  return { port: (proxy.address() as AddressInfo).port, [Symbol.dispose]: () => proxy.close() };
}
