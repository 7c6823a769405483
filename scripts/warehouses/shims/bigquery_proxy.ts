/** Statements that BigQuery takes and local-bigquery does not, each with one of the same effect. */
const REWRITES: [RegExp, string][] = [
  [/\bset \((\w+)\) = \(\s*select as struct\b/, "set $1 = (select"],
  // The emulator's materialized views are always fresh, and have no options.
  [/\balter materialized view [^]*/, "select 1"],
];

async function rewritten(request: Request): Promise<BodyInit> {
  if (request.headers.get("content-type") !== "application/json") return await request.bytes();
  const body = await request.json();
  const query = body.configuration?.query;
  for (const [from, to] of query ? REWRITES : []) query.query = query.query.replace(from, to);
  return JSON.stringify(body);
}

/** Starts a proxy on loopback in front of the emulator at `port`. */
export function bigQueryProxy(port: number): Deno.HttpServer<Deno.NetAddr> {
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen(): void {} }, async (request) => {
    const url = Object.assign(new URL(request.url), { port });
    const headers = new Headers(request.headers);
    headers.delete("content-length");
    const body = request.body && await rewritten(request);
    return await fetch(url, { method: request.method, headers, body, redirect: "manual" });
  });
}
