import { buildGraph, type Graph } from "../graph/mod.ts";
import {
  type AnalysisCache,
  type ColumnRef,
  type VisibleColumn,
  visibleColumns,
} from "../lineage/mod.ts";
import type { Manifest, ManifestNode } from "../manifest/mod.ts";
import { Analysis } from "../workspace/analysis/mod.ts";
import type { Workspace } from "../workspace/mod.ts";
import { readCatalogFile } from "./catalog_file.ts";
import { queryOf } from "./checking.ts";
import { traceForCheck } from "./known_columns.ts";
import { hasLaterVariant } from "./sql_findings.ts";

/** A position in a model, snapshot, analysis or singular test. */
export interface Cursor {
  node: ManifestNode;
  /** The node's template as it stands in the editor, which may be newer than its `raw_code`. */
  text: string;
  offset: number;
}

const MARK = "sluice_cursor__";
/** What is being typed may lack the comma, or the rest of the comparison, that will follow it. */
const COMPLETIONS = [MARK, `${MARK},`, `${MARK} and`, `${MARK})`];

/**
 * Returns the columns that the name at a position could be: after `orders.`, those of that input.
 * Where the SQL cannot be read, they are those of the node's parents. It never connects.
 */
export async function columnsAt(
  workspace: Workspace,
  manifest: Manifest,
  { node, text, offset }: Cursor,
  { cache, graph = buildGraph(manifest) }: { cache: AnalysisCache; graph?: Graph },
): Promise<VisibleColumn[]> {
  const analysis = await Analysis.open(workspace, manifest, {
    graph,
    ids: [node.unique_id],
    cache,
  });
  const traced = await traceForCheck(analysis, {
    catalog: readCatalogFile(workspace.targetFolder),
  });
  const before = text.slice(0, offset).replace(/[\p{L}\p{N}_]{0,256}$/u, "");
  const after = text.slice(offset).replace(/^[\p{L}\p{N}_]*/u, "");
  for (const exists of hasLaterVariant({ analysis }, node) ? [false, true] : [false]) {
    for (const word of COMPLETIONS) {
      const sql = analysis.sql.draft({ ...node, raw_code: before + word + after }, exists);
      if (!sql?.includes(MARK)) break;
      let found: VisibleColumn[] | undefined;
      await analysis.analyser.watch(queryOf({ manifest, traced }, node, sql), (parts, scope) => {
        if (parts.at(-1)!.name === MARK) found ??= visibleColumns(scope, parts.at(-2)?.name);
      });
      if (found) return found;
    }
  }
  return graph.parents(node.unique_id).flatMap((id) =>
    Array.from(traced.get(id)?.columns.keys() ?? [], (name): VisibleColumn => {
      const source: ColumnRef = { node: id, column: name };
      return { name, sources: [source], isCopy: true };
    })
  );
}
