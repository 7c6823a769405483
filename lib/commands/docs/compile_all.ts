import { tabulars } from "../../lineage/mod.ts";
import { searchName } from "../../manifest/mod.ts";
import { compileMember, presentError } from "../../runners/mod.ts";
import type { GraphRun } from "../../workspace/engine/mod.ts";
import { renderAll } from "../compile.ts";

const MOST_NAMED = 5;

/**
 * Compiles the nodes for the site. For a type that has no adapter, every schema counts as empty, and
 * a node whose template queries the database goes without compiled code.
 */
export async function compileAll(run: GraphRun): Promise<void> {
  const { engine, manifest, workspace: { refusal, settings, events } } = run;
  if (!refusal) return void await renderAll(run, (node) => compileMember(engine, node));

  await engine.warehouse.withSession("docs", async (session) => {
    for (const { database, schema } of tabulars(manifest)) {
      await session.handle({ op: "cacheSchema", database, schema, relations: [] });
    }
  });
  const querying: string[] = [];
  await renderAll(run, (node) =>
    compileMember(engine, node).catch((thrown) => {
      const { message } = presentError(thrown, node.member, settings);
      if (!message.includes(refusal.report.message)) throw thrown;
      querying.push(searchName(node.member));
      return { status: "success", message: null };
    }));
  if (querying.length === 0) return;
  const more = querying.length > MOST_NAMED ? ` and ${querying.length - MOST_NAMED} more` : "";
  const names = querying.sort().slice(0, MOST_NAMED).join(", ");
  events.note(`Not compiled, because their templates query the database: ${names}${more}`);
}
