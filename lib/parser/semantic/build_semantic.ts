import { SluiceError } from "../../errors/mod.ts";
import type { SemanticResource } from "../../manifest/mod.ts";
import type { SemanticFile, SemanticSection } from "../semantic_seam.ts";
import { formatKeyPath, misfitOf } from "../shape.ts";
import { buildMetric } from "./build_metric.ts";
import { buildSavedQuery } from "./build_saved_query.ts";
import { buildSemanticModel } from "./build_semantic_model.ts";
import { type Entry, entryError } from "./entry.ts";
import { ENTRY_SHAPES } from "./entry_shapes.ts";

/** Each builder takes the type that its section's shape guarantees. */
type Builder = (entry: Entry, written: never) => SemanticResource | SemanticResource[];

const BUILDERS: [SemanticSection, string, Builder][] = [
  ["metrics", "metric", buildMetric],
  ["semantic_models", "semantic model", buildSemanticModel],
  ["saved_queries", "saved query", buildSavedQuery],
];

/** Returns the semantic models, metrics and saved queries of one file, not yet linked. */
export function buildSemantic(file: SemanticFile): SemanticResource[] {
  return BUILDERS.flatMap(([section, noun, build]) =>
    file.entries[section].flatMap((written, index) => {
      const entry = { file, keyPath: [section, index] };
      try {
        const misfit = misfitOf(written, ENTRY_SHAPES[section]);
        if (!misfit) return build(entry, written as never);
        const what = formatKeyPath(misfit.keyPath) || `A ${noun}`;
        throw entryError(entry, misfit.keyPath, `${what} ${misfit.complaint}`, misfit.hint);
      } catch (error) {
        if (!(error instanceof SluiceError)) throw error;
        const subject = `${noun} ${written.name ?? index + 1}`;
        throw error.within({ subject, place: file.placeOf(entry.keyPath) });
      }
    })
  );
}
