import type { Mistake } from "../lineage/mod.ts";
import { isEphemeral, isRefable, type ManifestNode } from "../manifest/mod.ts";
import { sourcePath } from "../runners/mod.ts";
import { type Checking, queryOf } from "./checking.ts";
import { type Finding, findingIn } from "./finding.ts";
import { templateFindings } from "./template_findings.ts";

/** What is wrong with a node's code, and why some of it could not be checked. */
export interface CodeReview {
  findings: Finding[];
  reasons: string[];
}

/** Checks a model, snapshot, analysis or test: as for a first build, and then as for a later one. */
export async function reviewCode(checking: Checking, node: ManifestNode): Promise<CodeReview> {
  const first = await reviewVariant(checking, node, false);
  if (!hasLaterVariant(checking, node)) return first;
  const later = await reviewVariant(checking, node, true);
  const added = later.reasons.filter((reason) => !first.reasons.includes(reason));
  return {
    findings: [...first.findings, ...later.findings],
    reasons: [...first.reasons, ...added.map((reason) => `once its table exists, ${reason}`)],
  };
}

/** Tells whether a node's template may give other SQL once its table exists. */
export function hasLaterVariant(
  { analysis }: Pick<Checking, "analysis">,
  node: ManifestNode,
): boolean {
  return node.config.materialized === "incremental" && "language" in node &&
    node.language === "sql" && analysis.sql.of(node).looksForItself === true;
}

async function reviewVariant(
  checking: Checking,
  node: ManifestNode,
  exists: boolean,
): Promise<CodeReview> {
  const { analysis, traced } = checking;
  const first = traced.get(node.unique_id);
  if ("language" in node && node.language !== "sql") {
    return { findings: [], reasons: [first?.problem ?? "it is not written in SQL"] };
  }
  const rendering = analysis.sql.of(node, exists);
  const findings = templateFindings(checking, node, rendering);
  const sql = analysis.sqlOf(node, exists);
  if (typeof sql !== "string") return { findings, reasons: [sql.problem] };
  // The trace has set aside SQL that the database's answers cannot vouch for.
  if (exists && first?.problem && first.mistakes.length === 0) return { findings, reasons: [] };
  const { mistakes, doubts, problem } = first && !exists
    ? first
    : await analysis.analyser.analyse(queryOf(checking, node, sql));
  // Only a table or a view needs its columns to differ in name.
  const isStored = isRefable(node) && !isEphemeral(node);
  const counted = mistakes.filter(({ kind }) =>
    (isStored || kind !== "repeated-column") && (!rendering.mayBeDraft || kind !== "syntax")
  );
  findings.push(...counted.map((mistake) => placed(checking, node, exists, mistake)));
  // What an unknown input explains is not said again for each name.
  const general = doubts.filter(({ name }) => name === undefined);
  const reasons = (general.length > 0 ? general : doubts.slice(0, 1)).map(({ reason }) => reason);
  return { findings, reasons: problem ? [problem] : reasons };
}

function placed(
  { analysis: { sql, workspace } }: Checking,
  node: ManifestNode,
  exists: boolean,
  { kind, message, hint, name, span }: Mistake,
): Finding {
  const origin = sql.originOf(node, exists, span);
  const place = origin?.place ?? { path: sourcePath(node, workspace.settings) };
  return findingIn(node, kind, { message, hint, name, place, calls: origin?.calls });
}
