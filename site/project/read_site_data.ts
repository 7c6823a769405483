import type { SiteData } from "../../lib/site/site_data.ts";

/** Unpacks the data that the page carries as gzipped JSON in Base64. */
export function readSiteData(): Promise<SiteData> {
  const packed = atob(document.getElementById("site-data")!.textContent!);
  const bytes = new Uint8Array(packed.length);
  for (let at = 0; at < packed.length; at++) bytes[at] = packed.charCodeAt(at);
  const json = new Response(bytes).body!.pipeThrough(new DecompressionStream("gzip"));
  return new Response(json).json();
}
