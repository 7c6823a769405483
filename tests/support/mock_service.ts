import { Buffer } from "node:buffer";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

/** A request that a mock received. */
export interface MockRequest {
  method: string;
  url: URL;
  headers: Headers;
  bytes: Uint8Array;
  text: string;
  /** The body, if it is JSON. */
  // deno-lint-ignore no-explicit-any -- tests reach into it freely
  json: any;
}

/** Answers a request. Anything but a `Response` is sent as JSON. */
export type MockHandler = (request: MockRequest) => unknown;

/**
 * What happens to a request in place of its answer.
 *
 * - A status or a `Response` is sent, and the handler never sees the request.
 * - "drop" closes the connection, and "hang" leaves it silent. The handler never sees the request.
 * - "lose answer" closes the connection once the handler has acted, and "cut answer" halfway
 *   through the body.
 */
export type Fault = number | Response | "drop" | "hang" | "lose answer" | "cut answer";

/** Picks requests. A pattern is tried on "POST /path?query". */
export type RequestFilter = RegExp | ((request: MockRequest) => boolean);

/** An HTTP server on loopback that records its requests, and misbehaves when told to. */
export interface MockService extends AsyncDisposable {
  /** As in "http://127.0.0.1:4000". */
  url: string;
  port: number;
  /** Returns the requests so far, with those that met a fault. */
  requests(filter?: RequestFilter): MockRequest[];
  /** Makes the next requests that pass `filter` meet `faults`, one each. */
  misbehave(filter: RequestFilter, ...faults: Fault[]): void;
  /** Resolves with the `count`th request that passes `filter`, which may have come already. */
  received(filter: RequestFilter, count?: number): Promise<MockRequest>;
}

function passes(filter: RequestFilter, request: MockRequest): boolean {
  const { method, url } = request;
  return filter instanceof RegExp
    ? filter.test(`${method} ${url.pathname}${url.search}`)
    : filter(request);
}

async function readRequest(incoming: IncomingMessage, origin: string): Promise<MockRequest> {
  const bytes = Buffer.concat(await Array.fromAsync(incoming));
  const headers = new Headers(incoming.headers as Record<string, string>);
  const text = bytes.toString();
  let json;
  try {
    json = JSON.parse(text);
  } catch { /* The body is something else. */ }
  const url = new URL(incoming.url!, origin);
  return { method: incoming.method!, url, headers, bytes, text, json };
}

async function writeResponse(outgoing: ServerResponse, response: Response, cut: boolean) {
  const body = new Uint8Array(await response.clone().arrayBuffer());
  const headers = { ...Object.fromEntries(response.headers), "content-length": body.length };
  outgoing.writeHead(response.status, headers);
  if (cut) outgoing.write(body.subarray(0, body.length >> 1), () => outgoing.destroy());
  else outgoing.end(body);
}

/** Starts a mock. Disposing of it throws whatever its handler threw. */
export async function mockService(handler: MockHandler): Promise<MockService> {
  const seen: MockRequest[] = [];
  const planned: { filter: RequestFilter; fault: Fault }[] = [];
  const thrown: unknown[] = [];
  let arrival = Promise.withResolvers<void>();

  async function answer(request: MockRequest): Promise<Response> {
    try {
      const value = await handler(request);
      return value instanceof Response ? value : Response.json(value ?? {});
    } catch (error) {
      thrown.push(error);
      return new Response("The mock failed", { status: 400 });
    }
  }

  async function serve(incoming: IncomingMessage, outgoing: ServerResponse): Promise<unknown> {
    const request = await readRequest(incoming, url);
    seen.push(request);
    arrival.resolve();
    arrival = Promise.withResolvers();
    const at = planned.findIndex(({ filter }) => passes(filter, request));
    const fault = at < 0 ? undefined : planned.splice(at, 1)[0].fault;
    if (fault === "hang") return;
    if (fault === "drop") return outgoing.destroy();
    const given = typeof fault === "number" ? new Response("Fault", { status: fault }) : fault;
    const response = given instanceof Response ? given : await answer(request);
    if (fault === "lose answer") return outgoing.destroy();
    return writeResponse(outgoing, response, fault === "cut answer");
  }

  // A client that gives up halfway through its request is no failure of the mock's.
  const server = createServer((...both) => serve(...both).catch(() => both[1].destroy()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  const url = `http://127.0.0.1:${port}`;
  const requests = (filter: RequestFilter = /^/) => seen.filter((each) => passes(filter, each));
  return {
    url,
    port,
    requests,
    misbehave: (filter, ...faults) => planned.push(...faults.map((fault) => ({ filter, fault }))),
    async received(filter, count = 1) {
      while (requests(filter).length < count) await arrival.promise;
      return requests(filter)[count - 1];
    },
    async [Symbol.asyncDispose]() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
      if (thrown.length > 0) throw thrown[0];
    },
  };
}
