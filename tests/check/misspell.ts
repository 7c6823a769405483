/**
 * Misspells one column reference at a time in a project that has been built, asks the database
 * about the compiled SQL, and counts how many of its refusals `check` finds on the right line.
 *
 *     deno run -A tests/check/misspell.ts PROJECT [MOST] [SEED]
 */

import { hash } from "node:crypto";
import { AnalysisCache, checkProject } from "../../lib/check/mod.ts";
import { placeAt, SluiceError } from "../../lib/errors/mod.ts";
import { buildGraph } from "../../lib/graph/mod.ts";
import { isEphemeral, type ManifestNode } from "../../lib/manifest/mod.ts";
import { sourcePath } from "../../lib/runners/mod.ts";
import { openEngine, withNode } from "../../lib/workspace/engine/mod.ts";
import { openProject } from "./open_project.ts";

/** Any word that is not being defined, called or used as a qualifier. The database sorts them out. */
const WORD = /(?<![\w$]|\bas\s+)[a-z_]\w+(?![\w$]|\s*[(.])/gi;

const SLIPS: ((word: string, at: number) => string)[] = [
  (word, at) => word.slice(0, at) + word.slice(at + 1),
  (word, at) => word.slice(0, at) + word[at] + word.slice(at),
  (word, at) => word.slice(0, at - 1) + word[at] + word[at - 1] + word.slice(at + 1),
  (word, at) => `${word.slice(0, at)}q${word.slice(at + 1)}`,
];

export interface Tally {
  /** How many misspellings the database refused as an unknown column. */
  refused: number;
  /** Those of them that `check` did not find on their line. */
  missed: string[];
  /** Findings about SQL that the database accepts. */
  falseAlarms: string[];
}

export async function misspell(folder: string, most: number, seed: number): Promise<Tally> {
  const { workspace, manifest } = await openProject(folder, Deno.env.toObject());
  const [graph, cache] = [buildGraph(manifest), new AnalysisCache()];
  await using engine = openEngine(workspace, manifest, { targetPath: undefined });

  /** Gives the database's complaint, "" if it has none, and nothing if the template fails. */
  async function refusalOf(node: ManifestNode): Promise<string | undefined> {
    try {
      await engine.run("compile", engine.inputOf(node), { member: node });
    } catch (error) {
      if (error instanceof SluiceError) return undefined;
      throw error;
    }
    const sql = `select * from (\n${
      engine.compiled.get(node.unique_id).compiled!.code
    }\n) as q limit 0`;
    return await engine.warehouse.withSession("misspell", (session) => session.query(sql))
      .then(() => "", (error) => error.message.split("\n")[0]);
  }
  async function findingsIn(node: ManifestNode, mayConnect: boolean) {
    const options = { cache, graph, selected: new Set([node.unique_id]) };
    const offline = await checkProject(workspace, withNode(manifest, node), options);
    const { findings } = mayConnect && offline.gaps.length > 0 && offline.findings.length === 0
      ? await checkProject(workspace, withNode(manifest, node), { ...options, introspect: true })
      : offline;
    return findings.filter(({ kind }) =>
      /^(unknown-(column|alias)|ambiguous|syntax|union)/.test(kind)
    );
  }

  const candidates: { node: ManifestNode; word: string; index: number }[] = [];
  for (const node of Object.values(manifest.nodes)) {
    if (node.resource_type !== "model" && node.resource_type !== "snapshot") continue;
    if (node.language !== "sql" || await refusalOf(node) !== "") continue;
    for (const { 0: word, index } of node.raw_code.matchAll(WORD)) {
      candidates.push({ node, word, index });
    }
  }
  const tally: Tally = { refused: 0, missed: [], falseAlarms: [] };
  const draw = (at: number): number => parseInt(hash("md5", `${seed} ${at}`).slice(0, 7), 16);
  const shuffled = candidates.map((it, at) => ({ ...it, random: draw(at) })).sort((a, b) =>
    a.random - b.random
  );
  for (const { node, word, index, random } of shuffled) {
    if (tally.refused === most) break;
    const typo = SLIPS[random % SLIPS.length](word, 1 + (random >> 2) % (word.length - 1));
    const text = node.raw_code.slice(0, index) + typo + node.raw_code.slice(index + word.length);
    const mutant = { ...node, raw_code: text };
    const refusal = typo === word ? undefined : await refusalOf(mutant);
    // The engine would otherwise paste the mutant into the models that read it.
    if (isEphemeral(node)) await refusalOf(node);
    const isColumn = refusal && /column/i.test(refusal) &&
      new RegExp(`\\b${typo}\\b`, "i").test(refusal);
    if (refusal !== "" && !isColumn) continue;
    const path = sourcePath(node, workspace.settings);
    const lineNumber = placeAt(path, text, index).line! + (node._start?.line ?? 1) - 1;
    const label = `${path}:${lineNumber} ${word} -> ${typo}`;
    const findings = await findingsIn(mutant, Boolean(isColumn));
    // The database sees only one of an incremental model's two queries.
    if (!isColumn && findings.length > 0 && node.config.materialized !== "incremental") {
      tally.falseAlarms.push(`${label}: ${findings[0].message}`);
    }
    if (!isColumn) continue;
    tally.refused++;
    if (!findings.some(({ place }) => place.path === path && place.line === lineNumber)) {
      tally.missed.push(
        `${label}${
          findings[0] ? ` (found at ${findings[0].place.path}:${findings[0].place.line})` : ""
        }`,
      );
    }
  }
  return tally;
}

if (import.meta.main) {
  const [folder, most = "100", seed = "1"] = Deno.args;
  const { refused, missed, falseAlarms } = await misspell(folder, Number(most), Number(seed));
  const lines = [
    ...missed.map((it) => `Missed: ${it}`),
    ...falseAlarms.map((it) => `False alarm: ${it}`),
    `Found ${refused - missed.length} of ${refused}\n`,
  ];
  Deno.stdout.writeSync(new TextEncoder().encode(lines.join("\n")));
}
