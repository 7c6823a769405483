import { createHash } from "node:crypto";
import SCRIPT from "./bundle/script.txt" with { type: "text" };
import STYLE from "./bundle/style.txt" with { type: "text" };
import type { SiteData } from "./site_data.ts";

/** Returns the whole site as one HTML document, in pieces. */
export function* renderPage({ resources, ...rest }: SiteData): Generator<string> {
  // A browser hashes the script with "\n" line ends, whatever git checked out.
  const script = SCRIPT.replaceAll("\r\n", "\n");
  // Behind the sanitizer, this stops any other script and any request to another host.
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`,
    "style-src 'unsafe-inline'",
    "img-src 'self' file: data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  yield `<!doctype html>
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
<script type="application/json" id="site-data">${jsonOf(rest).slice(0, -1)},"resources":[`;
  for (const [at, resource] of resources.entries()) yield (at > 0 ? "," : "") + jsonOf(resource);
  yield `]}</script>
<script>${script}</script>
</body>
</html>
`;
}

/** Without a "<", no text can end the element that holds it. */
function jsonOf(data: object): string {
  return JSON.stringify(data).replaceAll("<", "\\u003c");
}
