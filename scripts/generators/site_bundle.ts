import { globSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import { ROOT } from "../checkout.ts";
import { type GeneratedFiles, generatedModule, textLiteral } from "./generated_module.ts";

const BROWSERS = ["chrome123", "firefox127", "safari17.5"];

/** The libraries in the bundle. */
const LIBRARIES = [
  "@dagrejs/dagre",
  "dompurify",
  "fastest-levenshtein",
  "highlight.js",
  "marked",
  "preact",
];

const resolveAsDeno: esbuild.Plugin = {
  name: "resolve-as-deno",
  setup(build): void {
    build.onResolve({ filter: /^node:/ }, () => ({ path: join(ROOT, "site/stand_ins/node.ts") }));
    build.onResolve(
      { filter: /^[@a-z][^:]*$/ },
      ({ path }) => ({ path: fileURLToPath(import.meta.resolve(path)), sideEffects: false }),
    );
    // The site enters lib through its front doors, and keeps only the modules that it calls.
    build.onResolve(
      { filter: /^\..*\.ts$/ },
      ({ path, resolveDir }) => ({ path: join(resolveDir, path), sideEffects: false }),
    );
  },
};

/** Bundles the source in site/. */
export async function bundleSite(): Promise<GeneratedFiles> {
  try {
    const style = await bundle("site/styles/site.css", {});
    const script = await bundle("site/main.tsx", {
      format: "iife",
      jsx: "automatic",
      jsxImportSource: "preact",
      define: { "Deno.build.os": '"browser"' },
      plugins: [resolveAsDeno],
      banner: { js: licences() },
    });
    // After "<!--", an HTML parser may not see where the script ends.
    const texts = { SCRIPT: script.replaceAll("<!--", "\\x3C!--"), STYLE: style };
    const code = Object.entries(texts)
      .map(([name, text]) => `export const ${name}: string = ${textLiteral(text)};`);
    return { "lib/generated/site.ts": generatedModule("site/", code.join("\n")) };
  } finally {
    await esbuild.stop();
  }
}

async function bundle(entry: string, options: esbuild.BuildOptions): Promise<string> {
  const { outputFiles } = await esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: [`./${entry}`],
    bundle: true,
    minify: true,
    target: BROWSERS,
    legalComments: "none",
    lineLimit: 500,
    tsconfigRaw: {},
    ...options,
    write: false,
  });
  return outputFiles[0].text;
}

/** Every generated site is a copy of these libraries, so their licences travel in its script. */
function licences(): string {
  const notices = LIBRARIES.map((name) => {
    let folder = new URL(".", import.meta.resolve(name));
    const licenceIn = (): string | undefined =>
      globSync("LICENSE{,.md,.txt}", { cwd: fileURLToPath(folder) })[0];
    while (!licenceIn() && folder.pathname !== "/") folder = new URL("..", folder);
    const read = (file: string): string => Deno.readTextFileSync(new URL(file, folder));
    const { version, author } = JSON.parse(read("package.json"));
    const by = author ? `, by ${author.name ?? author}` : "";
    return `${name} ${version}${by}\n\n${read(licenceIn()!).replace(/\r/g, "").trim()}`;
  });
  const heading = "This script includes these libraries:";
  return `/*! ${[heading, ...notices].join("\n\n----\n\n").replaceAll("*/", "* /")}\n*/`;
}
