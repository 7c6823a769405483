import { SluiceError } from "../../errors/mod.ts";
import type { SemanticResource } from "../../manifest/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import type { SemanticFile } from "../semantic_seam.ts";
import { formatKeyPath, type KeyPath, misfitOf, type Shape } from "../shape.ts";
import { buildDescribedModel } from "./build_described_model.ts";
import { buildFlatMetric } from "./build_flat_metric.ts";
import { buildMetric } from "./build_metric.ts";
import { buildSavedQuery } from "./build_saved_query.ts";
import { buildSemanticModel } from "./build_semantic_model.ts";
import { type Entry, entryError } from "./entry.ts";
import { DESCRIBED_MODEL_SHAPE, ENTRY_SHAPES, FLAT_METRIC_SHAPE } from "./entry_shapes.ts";

/** One way to write an entry. Its builder takes the type that its shape guarantees. */
type Form = [
  noun: string,
  shape: Shape,
  build: (entry: Entry, written: never) => SemanticResource | SemanticResource[],
];

const FORMS = {
  models: ["model", DESCRIBED_MODEL_SHAPE, buildDescribedModel],
  metrics: ["metric", ENTRY_SHAPES.metrics, buildMetric],
  flat_metrics: ["metric", FLAT_METRIC_SHAPE, buildFlatMetric],
  semantic_models: ["semantic model", ENTRY_SHAPES.semantic_models, buildSemanticModel],
  saved_queries: ["saved query", ENTRY_SHAPES.saved_queries, buildSavedQuery],
} satisfies Record<string, Form>;

/** Returns the semantic models, metrics and saved queries of one file, not yet linked. */
export function buildSemantic(file: SemanticFile): SemanticResource[] {
  return [
    ...Array.from(
      file.models,
      ([at, written]) => read(file, ["models", at], written, FORMS.models),
    ),
    ...(["metrics", "semantic_models", "saved_queries"] as const).flatMap((section) =>
      file.entries[section].map((written, at) => {
        const isFlat = section === "metrics" && !("type_params" in written);
        return read(file, [section, at], written, FORMS[isFlat ? "flat_metrics" : section]);
      })
    ),
  ].flat();
}

function read(
  file: SemanticFile,
  keyPath: KeyPath,
  written: DataRecord,
  [noun, shape, build]: Form,
): SemanticResource | SemanticResource[] {
  const entry = { file, keyPath };
  try {
    const misfit = misfitOf(written, shape);
    if (!misfit) return build(entry, written as never);
    const what = formatKeyPath(misfit.keyPath) || `A ${noun}`;
    throw entryError(entry, misfit.keyPath, `${what} ${misfit.complaint}`, misfit.hint);
  } catch (error) {
    if (!(error instanceof SluiceError)) throw error;
    const subject = `${noun} ${written.name ?? Number(keyPath[1]) + 1}`;
    throw error.within({ subject, place: file.placeOf(keyPath) });
  }
}
