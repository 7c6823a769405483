import { Buffer } from "node:buffer";
import { gunzipSync } from "node:zlib";
import type { SiteData } from "../../lib/site/mod.ts";
import type { TestProject } from "../support/mod.ts";

/** Returns the data in a page that `docs generate` wrote. */
export function dataOf(project: TestProject, file = "index.html"): SiteData {
  const [, packed] = /id="site-data">(.*?)<\/script>/s.exec(project.read(`target/${file}`))!;
  return JSON.parse(gunzipSync(Buffer.from(packed, "base64")).toString());
}
