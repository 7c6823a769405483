import { hasJinja } from "../../jinja/mod.ts";
import type { GenericTestNode } from "../../manifest/mod.ts";
import { type Data, type DataRecord, entriesOf, Undefined } from "../../python/mod.ts";
import { type Capture, emptyCapture, withDependencies } from "../capture.ts";
import { digest } from "../hashes.ts";
import type { ParseSession } from "../session.ts";
import { captureReference } from "../sql/static_capture.ts";

/** dbt itself never renders these two. */
const NEVER_RENDERED = ["macro.dbt.test_unique", "macro.dbt.test_not_null"];

/** These call no `ref` or `config`, so their arguments tell all that rendering them would. */
const TRANSPARENT = ["accepted_values", "relationships", "primary_key"];

const BARE_CALL = /^\s*(?:env_var|ref|var|source|doc)\s*\(.+\)\s*$/;

/** Finds out what a new generic test depends on. `target` is what its `model` argument does. */
export function captureTest(
  session: ParseSession,
  node: GenericTestNode,
  target: Capture,
  config: DataRecord | undefined,
): Capture {
  const { macros, renderer } = session;
  const { name, namespace, kwargs } = node.test_metadata;
  const id = macros.find(node.package_name, `test_${name}`);
  if (id && NEVER_RENDERED.includes(id)) return { ...target, macros: [id] };

  const texts = textsIn({ ...kwargs, model: null, column_name: null });
  const isTransparent = id !== undefined && namespace === null && TRANSPARENT.includes(name) &&
    renderer.hasPlainReferences && !macros.overrides(`test_${name}`, "get_where_subquery");
  const ofArguments = isTransparent ? captureArguments(texts) : undefined;
  if (ofArguments && !node.raw_code.includes("\\")) {
    // Rendering would read the version back from its text, and run the code's own `config` call.
    const refs = target.refs.map((ref) => ({ ...ref, version: ref.version && `${ref.version}` }));
    return {
      ...withDependencies(ofArguments, { ...target, refs }),
      configCalls: config ? [config] : [],
      macros: [id!, "macro.dbt.get_where_subquery"],
    };
  }

  const hidden = hiddenMacros(session, node, id, texts);
  const input = digest([renderer.viewOf(node), node.raw_code, kwargs, node.tags, node.fqn, hidden]);
  const rendered = session.saved(node.unique_id, input, () => {
    const overrides = hidden.map((name) => [name, new Undefined(name, { lenient: true })]);
    const code = { path: "", text: node.raw_code };
    return renderer.capture(node, code, { overrides: Object.fromEntries(overrides) });
  });
  return { ...rendered, macros: [...new Set([...id ? [id] : [], ...rendered.macros])] };
}

function textsIn(data: Data): string[] {
  if (typeof data === "string") return [data];
  return (Array.isArray(data) ? data : entriesOf(data)?.map(([, item]) => item) ?? []).flatMap(
    textsIn,
  );
}

/** Returns what arguments depend on, unless one of them has to be rendered to know. */
function captureArguments(texts: string[]): Capture | undefined {
  let capture = emptyCapture();
  for (const text of texts) {
    if (hasJinja(text)) return undefined;
    if (!BARE_CALL.test(text)) continue;
    const reference = captureReference(text);
    if (!reference) return undefined;
    capture = withDependencies(capture, reference);
  }
  return capture;
}

/**
 * At parse time dbt lets a test's arguments call only the macros that the test itself uses, and
 * takes the others for undefined. Projects rely on it: such a macro may query without a guard.
 */
function hiddenMacros(
  { macros }: ParseSession,
  node: GenericTestNode,
  testId: string | undefined,
  texts: string[],
): string[] {
  const calls = texts.filter((text) => hasJinja(text) || BARE_CALL.test(text))
    .flatMap((text) => [...text.matchAll(/(?:\b(\w+)\.)?\b(\w+)\s*\(/g)])
    .filter(([, owner, name]) => owner || (name !== "ref" && name !== "source"));
  if (calls.length === 0) return [];
  const used = new Set([testId, macros.find(undefined, "get_where_subquery")]);
  for (const id of used) {
    for (const callee of macros.all[id!]?.depends_on.macros ?? []) used.add(callee);
  }
  return calls.flatMap(([, owner, name]) => {
    const id = macros.visible(node.package_name, name, owner);
    return id === undefined || used.has(id) ? [] : [owner ? `${owner}.${name}` : name];
  });
}
