import { createHash } from "node:crypto";
import type { ContextSettings } from "../../context/mod.ts";
import type { Graph } from "../../graph/mod.ts";
import type { Manifest } from "../../manifest/mod.ts";

/** Digests of all the code that decides a node's rows: its own, its macros' and its ancestors'. */
export class CodeFingerprints {
  readonly #digests = new Map<string, string>();

  constructor(private readonly manifest: Manifest, graph: Graph, settings: ContextSettings) {
    const { projects: { root, packages }, cliVars } = settings;
    const vars = digest([root.vars, packages.map((project) => project.vars), cliVars]);
    for (const id of graph.order) {
      const node = manifest.nodes[id] ?? manifest.functions[id];
      if (node?.resource_type === "test") continue;
      const own = node
        ? [
          node.checksum,
          { ...node.config, freshness: null },
          node.relation_name,
          this.#macrosOf(node),
          // The checksum of 1.12 overlooks white space, even inside a literal.
          ...settings.flags.dbt_version === "1.12" ? [node.raw_code] : [],
          ...node.resource_type === "function" ? node.overloads ?? [] : [],
        ]
        : manifest.sources[id]?.relation_name;
      this.#digests.set(
        id,
        digest([vars, own, graph.parents(id).map((parent) => this.of(parent))]),
      );
    }
  }

  of(id: string): string {
    return this.#digests.get(id) ?? "";
  }

  #macrosOf(node: { depends_on: { macros: string[] } }): string[] {
    const ids = new Set(node.depends_on.macros);
    for (const id of ids) this.manifest.macros[id]?.depends_on.macros.forEach((it) => ids.add(it));
    return Array.from(ids, (id) => this.manifest.macros[id]?.macro_sql);
  }
}

function digest(data: unknown): string {
  return createHash("sha256").update(JSON.stringify(data)).digest("base64");
}
