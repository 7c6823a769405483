import type { IncomingMessage } from "node:http";
import { connections } from "hive-driver";

/** What the library's connection has, and its types leave out. */
interface Internals {
  connection: {
    nodeOptions: { headers: Record<string, string> };
    responseCallback(response: IncomingMessage): void;
  };
  addCookieHandler(): void;
}

/**
 * Returns a connection that sends each cookie once, with its latest value. The library's own sends
 * every `Set-Cookie` line that it has ever seen, until the server refuses the header's length.
 */
export function httpConnection(): InstanceType<typeof connections.HttpConnection> {
  const http = new connections.HttpConnection();
  const internals = http as unknown as Internals;
  const cookies = new Map<string, string>();
  internals.addCookieHandler = () => {
    const { connection } = internals;
    const { responseCallback, nodeOptions: { headers } } = connection;
    connection.responseCallback = (response) => {
      for (const line of response.headers["set-cookie"] ?? []) {
        const pair = line.split(";")[0].trim();
        const name = pair.split("=")[0];
        if (isExpired(line)) cookies.delete(name);
        else cookies.set(name, pair);
      }
      if (cookies.size > 0) headers.cookie = [...cookies.values()].join("; ");
      else delete headers.cookie;
      responseCallback.call(connection, response);
    };
  };
  return http;
}

function isExpired(line: string): boolean {
  const age = /;\s*max-age=(-?\d+)/i.exec(line)?.[1];
  if (age !== undefined) return Number(age) <= 0;
  return Date.parse(/;\s*expires=([^;]+)/i.exec(line)?.[1] ?? "") <= Date.now();
}
