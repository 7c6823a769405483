import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { SCRIPT, STYLE } from "../generated/site.ts";
import type { SiteData } from "./site_data.ts";

/** Returns the whole site as one HTML document. */
export function renderPage(data: SiteData): string {
  // A large project's data shrinks many times over, and not every static host compresses.
  const packed = gzipSync(JSON.stringify(data), { level: 4 }).toString("base64");
  // Behind the sanitizer, this stops any other script and any request to another host.
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash("sha256").update(SCRIPT).digest("base64")}'`,
    "style-src 'unsafe-inline'",
    "img-src 'self' file: data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>Documentation</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<noscript>This site needs JavaScript.</noscript>
<div id="app"></div>
<script type="application/gzip" id="site-data">${packed}</script>
<script>${SCRIPT}</script>
</body>
</html>
`;
}
