import { join } from "node:path";
import { isMissing } from "../files/mod.ts";
import { isInside, realPath } from "../permissions/mod.ts";
import { mediaTypeOf } from "./media_types.ts";
import { readSiteRecord } from "./site_record.ts";

const LOOPBACK = /^(localhost|.+\.localhost|127(\.\d+){3}|\[?::1\]?)$/i;
const PAGES: readonly string[] = ["index.html", "static_index.html"];

/** Tells whether a host's name or address stands for this machine alone. */
export function isLoopback(host: string): boolean {
  return LOOPBACK.test(host);
}

/** Returns what answers requests for the site in a target folder, and for no other file there. */
export function siteHandler(folder: string, host: string): (request: Request) => Promise<Response> {
  return async (request) => {
    const url = URL.parse(request.url);
    // A page elsewhere could point its own name at 127.0.0.1 and read the answer.
    if (!url || isLoopback(host) && !isLoopback(url.hostname)) return refusal(403, "Forbidden");
    if (request.method !== "GET" && request.method !== "HEAD") {
      return refusal(405, "Method not allowed", { allow: "GET, HEAD" });
    }
    const path = decode(url.pathname.slice(1)) || "index.html";
    // Read for each request, so that a new `docs generate` shows without a restart.
    const isOfSite = path === "index.html" || readSiteRecord(folder).files.includes(path);
    const file = isOfSite && await open(folder, path);
    if (!file) return refusal(404, "Not found");
    const headers = {
      "content-type": mediaTypeOf(path),
      "cache-control": "no-cache",
      "x-content-type-options": "nosniff",
      // An asset such as an SVG file may hold a script, which must not run as part of the site.
      ...!PAGES.includes(path) && { "content-security-policy": "script-src 'none'" },
    };
    if (request.method === "GET") return new Response(file.readable, { headers });
    file.close();
    return new Response(null, { headers });
  };
}

function decode(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

async function open(folder: string, path: string): Promise<Deno.FsFile | undefined> {
  const root = realPath(folder);
  const file = join(root, path);
  // The site holds no links, so one that is there leads to something else.
  if (!isInside(root, file) || realPath(file) !== file) return undefined;
  try {
    return (await Deno.stat(file)).isFile ? await Deno.open(file) : undefined;
  } catch (thrown) {
    if (isMissing(thrown)) return undefined;
    throw thrown;
  }
}

function refusal(status: number, text: string, headers?: Record<string, string>): Response {
  return new Response(`${text}\n`, { status, headers });
}
