import { Buffer } from "node:buffer";
import { connect } from "node:net";
import type { Endpoint } from "./libpq/endpoints.ts";

/** What a server gives each session, for cancelling its queries. */
export interface BackendKey {
  pid: number;
  secret: number;
}

const CANCEL_CODE = 80877102;
const PATIENCE_MS = 1000;

/**
 * Asks for a query to be cancelled as libpq does, leaving it to the server to hang up. The library
 * hangs up at once, and PgBouncer then drops a request that it has not yet passed on.
 */
export function requestCancel(endpoint: Endpoint, { pid, secret }: BackendKey): Promise<void> {
  const words = [16, CANCEL_CODE, pid, secret];
  const request = Buffer.alloc(4 * words.length);
  words.forEach((word, at) => request.writeInt32BE(word, 4 * at));
  return new Promise((resolve) => {
    const socket = endpoint.socket
      ? connect(endpoint.socket)
      : connect(endpoint.port, endpoint.address);
    socket.setTimeout(PATIENCE_MS, () => socket.destroy());
    // The caller sees whether the query has ended, and asks again.
    socket.on("error", () => {}).on("close", () => resolve()).resume().write(request);
  });
}
