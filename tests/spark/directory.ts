import { Buffer } from "node:buffer";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

const BIND_REQUEST = 0x60;
const [SUCCESS, INVALID_CREDENTIALS] = [0, 49];

/** Starts as much of an LDAP server as Spark needs to check a password. */
export async function startDirectory(
  passwords: Record<string, string>,
): Promise<{ url: string } & Disposable> {
  const server = createServer((socket) => {
    socket.on("error", () => {}).on("data", (request: Buffer) => {
      // Each part is a tag, a length and its content. Short names keep every length to one byte.
      if (request[5] !== BIND_REQUEST) return socket.end();
      const nameEnd = 12 + request[11];
      const name = request.toString("utf8", 12, nameEnd);
      const password = request.toString("utf8", nameEnd + 2, nameEnd + 2 + request[nameEnd + 1]);
      const code = passwords[name] === password ? SUCCESS : INVALID_CREDENTIALS;
      socket.write(Buffer.from([0x30, 12, 2, 1, request[4], 0x61, 7, 10, 1, code, 4, 0, 4, 0]));
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `ldap://127.0.0.1:${(server.address() as AddressInfo).port}`,
    [Symbol.dispose]: () => void server.close(),
  };
}
