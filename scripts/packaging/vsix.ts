import { globSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import * as esbuild from "esbuild";
import { zipSync } from "fflate";
import { ROOT } from "../checkout.ts";
import { type Files, resolveAsDeno, within } from "./bundle_program.ts";
import { licenceTexts } from "./licence_texts.ts";
import { PACKAGE } from "./package_facts.ts";

const SOURCE = join(ROOT, "editors/vscode");
const CONTENT_TYPES = {
  js: "application/javascript",
  json: "application/json",
  md: "text/markdown",
  txt: "text/plain",
  vsixmanifest: "text/xml",
};

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

/** The editor itself provides this module. */
const withoutEditor: esbuild.Plugin = {
  name: "without-editor",
  setup(build): void {
    build.onResolve({ filter: /^vscode$/ }, ({ path }) => ({ path, external: true }));
  },
};

/** Returns the files of the VS Code extension, as the editor installs them. */
export async function extensionFiles(): Promise<Files> {
  const { outputFiles, metafile } = await esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: [join(SOURCE, "src/extension.ts")],
    bundle: true,
    format: "cjs",
    platform: "node",
    target: "node20",
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: "none",
    tsconfigRaw: {},
    logLevel: "error",
    metafile: true,
    write: false,
    plugins: [withoutEditor, resolveAsDeno],
  }).finally(() => esbuild.stop());
  const libraries = Object.keys(metafile.inputs).map((path) => resolve(ROOT, path)).filter((path) =>
    !path.startsWith(ROOT)
  );
  const read = (...path: string[]): Uint8Array => Deno.readFileSync(join(...path));
  const schemas = globSync("*.json", { cwd: join(ROOT, "schemas") });
  return new Map([
    ["package.json", encode(JSON.stringify(manifest(), null, 2))],
    ["extension.js", outputFiles[0].contents],
    ...globSync("{README.md,*.tmLanguage.json}", { cwd: SOURCE }).map((name) =>
      [name, read(SOURCE, name)] as const
    ),
    ...schemas.map((name) => [posix.join("schemas", name), read(ROOT, "schemas", name)] as const),
    ["LICENSE.txt", read(ROOT, "LICENSE")],
    ["THIRD_PARTY_LICENSES.txt", encode(licenceTexts(libraries))],
  ]);
}

/** Writes the extension into `folder`, and returns its path. */
export async function writeVsix(folder: string): Promise<string> {
  const { name, publisher, version, displayName, description, engines } = manifest();
  const types = Object.entries(CONTENT_TYPES).map(([ending, type]) =>
    `<Default Extension=".${ending}" ContentType="${type}"/>`
  );
  const xml = (text: string): Uint8Array =>
    encode(`<?xml version="1.0" encoding="utf-8"?>\n${text}\n`);
  const files: Files = new Map([
    [
      "[Content_Types].xml",
      xml(
        `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${
          types.join("")
        }</Types>`,
      ),
    ],
    [
      "extension.vsixmanifest",
      xml(
        `<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${publisher}"/>
    <DisplayName>${displayName}</DisplayName>
    <Description>${description}</Description>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="${engines.vscode}"/></Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.Details" Path="extension/README.md" Addressable="true"/>
  </Assets>
</PackageManifest>`,
      ),
    ],
    ...within("extension", await extensionFiles()),
  ]);
  const path = join(folder, `${name}-${version}.vsix`);
  Deno.writeFileSync(path, zipSync(Object.fromEntries(files)));
  return path;
}

/** The source is not called package.json, or Deno would take its folder for an npm package. */
function manifest(): Record<string, string> & { engines: { vscode: string } } {
  const written = JSON.parse(Deno.readTextFileSync(join(SOURCE, "manifest.json")));
  return { ...written, version: PACKAGE.version, license: PACKAGE.license };
}
