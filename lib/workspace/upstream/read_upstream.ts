import { relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { netGrant } from "../../adapters/network/mod.ts";
import { parseManifestText } from "../../artifacts/mod.ts";
import type { UpstreamSource } from "../../config/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import type { FileTree } from "../../files/mod.ts";
import type { Upstream, UpstreamNode } from "../../parser/mod.ts";
import { requireAccess } from "../../permissions/mod.ts";
import type { Invocation } from "../invocation.ts";
import { downloadManifest, manifestText } from "./fetch_manifest.ts";
import { upstreamNodes } from "./upstream_nodes.ts";

/** Reads the manifests of `sources`. `rootName` is the project that refers to them. */
export async function readUpstream(
  sources: readonly UpstreamSource[],
  rootName: string,
  tree: FileTree,
  invocation: Invocation,
): Promise<Upstream> {
  const root = invocation.flags.project_dir;
  const locations = sources.map((source) => locationOf(source, root));
  const files = locations.filter((location) => typeof location === "string");
  const hosts = locations.filter((location) => location instanceof URL).map(netGrant);
  const read = tree.root ? files.map((path) => resolve(root, path)) : [];
  requireAccess({ read, net: hosts }, "to read the manifests of other projects");

  const nodes = new Map<string, UpstreamNode>();
  const upstream: Upstream = { nodes: [], projects: [], unread: {}, files, hosts };
  for (const [at, source] of sources.entries()) {
    const { name, place } = source;
    const location = locations[at];
    try {
      const bytes = location instanceof URL
        ? await downloadManifest(location, name, invocation.signal)
        : location && readFile(tree, location, source);
      if (!bytes) {
        upstream.unread[name] = location
          ? `The manifest of "${name}" is optional, and ${location} does not exist.`
          : `${place.path} lists "${name}" without a "path". Sluice cannot ask dbt Cloud for its manifest, so name the file or its URL there.`;
        continue;
      }
      const [project, found] = nodesIn(bytes, source);
      upstream.projects.push(project);
      // A manifest also holds its own upstream projects, this one perhaps among them, as they were.
      for (const node of found.filter((it) => it.package_name !== rootName)) {
        if (node.package_name === project || !nodes.has(node.unique_id)) {
          nodes.set(node.unique_id, node);
        }
      }
    } catch (thrown) {
      throw thrown instanceof SluiceError ? thrown.within({ place }) : thrown;
    }
  }
  for (const name of upstream.projects) delete upstream.unread[name];
  return { ...upstream, nodes: [...nodes.values()] };
}

/** Returns a URL to download, or a path as the tree spells it. */
function locationOf(
  { location, name, place }: UpstreamSource,
  root: string,
): URL | string | undefined {
  if (!location) return undefined;
  const scheme = /^([a-z][a-z\d+.-]*):\/\//i.exec(location)?.[1].toLowerCase();
  const url = scheme ? URL.parse(location) : null;
  if (url && /^https?$/.test(scheme!)) return url;
  const isFileUrl = url && scheme === "file" && (!url.host || Deno.build.os === "windows");
  if (scheme && !isFileUrl) {
    const message = `Sluice cannot read the manifest of "${name}" from this ${scheme}:// address`;
    throw new SluiceError("Dependency", message, {
      place,
      hint: "Name a file, or an http or https URL.",
    });
  }
  return relative(root, resolve(root, url ? fileURLToPath(url) : location)).replaceAll(sep, "/");
}

function readFile(tree: FileTree, path: string, source: UpstreamSource): Uint8Array | undefined {
  const bytes = tree.readBytes(path, { anySize: true });
  const isFolder = !bytes && tree.exists(path);
  if (bytes || source.optional && !isFolder) return bytes;
  throw new SluiceError("Dependency", `There is no manifest of "${source.name}" at ${path}`, {
    hint: isFolder
      ? "That is a folder. Name the manifest.json in the project's target folder."
      : "Run `sluice parse` in that project, or correct the path.",
  });
}

/** Returns the project's own name for itself, and its nodes. */
function nodesIn(bytes: Uint8Array, source: UpstreamSource): [string, UpstreamNode[]] {
  try {
    const manifest = parseManifestText(manifestText(bytes));
    return [manifest.metadata.project_name ?? source.name, upstreamNodes(manifest, source)];
  } catch (thrown) {
    if (!(thrown instanceof SluiceError) || thrown.report.kind !== "Runtime") throw thrown;
    throw new SluiceError(
      "Dependency",
      `Cannot use the manifest of "${source.name}"\n${thrown.message}`,
      {
        hint: "Write it again, with `parse` in that project.",
      },
    );
  }
}
