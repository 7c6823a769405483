import { emptyManifest, type Manifest, SECTION_OF } from "../../lib/manifest/mod.ts";
import type { ResourceType } from "../../lib/manifest/mod.ts";

/** Builds a manifest from ids such as "model.p.a" and their parents, with what the DAG reads. */
export function madeUpManifest(parents: Iterable<[string, string[]]>): Manifest {
  const quoting = { database: null, schema: null, identifier: null, column: null };
  const manifest = emptyManifest({ project_name: "p", project_id: "", adapter_type: "", quoting });
  for (const [id, nodes] of parents) {
    const [type, , name] = id.split(".");
    Object.assign(manifest[SECTION_OF[type as ResourceType]], {
      [id]: {
        unique_id: id,
        resource_type: type,
        name,
        package_name: "p",
        fqn: ["p", name],
        original_file_path: `models/${name}.sql`,
        raw_code: "select 1",
        version: null,
        config: { enabled: true },
        depends_on: { macros: [], nodes },
      },
    });
  }
  return manifest;
}
