import { Buffer } from "node:buffer";
import { unescape } from "node:querystring";
import { gunzipSync } from "node:zlib";
import { HttpClient, netGrant, NoAnswerError } from "../../adapters/network/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { requireAccess } from "../../permissions/mod.ts";

const MOST_REDIRECTS = 10;
/** The longest text that V8 can hold is a little longer. */
const MOST_BYTES = 500_000_000;
const PATIENCE = { retries: 3, firstMs: 200, silenceMs: 30_000 };

/** Downloads the manifest of the project `name`. Errors give only the host, as a URL may be signed. */
export async function downloadManifest(
  address: URL,
  name: string,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const service = `the manifest of "${name}"`;
  const failure = (reason: string): SluiceError =>
    new SluiceError("Dependency", reason, { hint: "Check its URL, and your connection." });
  using client = new HttpClient({ service, ...PATIENCE });
  for (let url = address, hops = 0;; hops++) {
    requireAccess({ net: [netGrant(url)] }, `to download ${service}`);
    const reply = await client.send({ ...withLogin(url), signal }).catch((thrown) => {
      if (signal?.aborted) throw new SluiceError("Runtime", "Interrupted");
      throw thrown instanceof NoAnswerError ? failure(thrown.message) : thrown;
    });
    if (reply.ok) return reply.bytes;
    const location = reply.status < 400 && hops < MOST_REDIRECTS && reply.headers.get("location");
    const next = location ? URL.parse(location, url.href) : null;
    if (!next || !/^https?:$/.test(next.protocol)) {
      throw failure(`Cannot download ${service}: ${url.host} answered with status ${reply.status}`);
    }
    url = next;
  }
}

function withLogin(address: URL): { url: URL; headers?: Record<string, string> } {
  if (!address.username) return { url: address };
  const login = unescape(`${address.username}:${address.password}`);
  const url = Object.assign(new URL(address), { username: "", password: "" });
  return { url, headers: { authorization: `Basic ${Buffer.from(login).toString("base64")}` } };
}

/** Returns the text of a manifest, which may be gzipped whatever its name is. */
export function manifestText(bytes: Uint8Array): string {
  try {
    const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
    return new TextDecoder().decode(
      isGzip ? gunzipSync(bytes, { maxOutputLength: MOST_BYTES }) : bytes,
    );
  } catch {
    throw new SluiceError("Runtime", "It is damaged, or holds more than 500 MB");
  }
}
