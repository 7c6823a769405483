import assert from "node:assert/strict";
import {
  EventBus,
  type LogEntry,
  textStyle,
  type WarnErrorOptions,
  type WarningFlags,
} from "../../lib/events/mod.ts";
import { defaultFlags } from "../../lib/flags/mod.ts";

function recording(changes: Partial<WarningFlags> = {}, level: "debug" | "error" = "debug") {
  const entries: LogEntry[] = [];
  const sinks = [{ level, write: (entry: LogEntry) => entries.push(entry) }];
  const events = new EventBus({ sinks, flags: defaultFlags("parse", changes) });
  return { events, entries, lines: () => entries.map((entry) => entry.text(textStyle(false))) };
}

function options(given: Partial<WarnErrorOptions>): Partial<WarningFlags> {
  return { warn_error_options: { error: [], warn: [], silence: [], ...given } };
}

const PLAIN = "NoNodesForSelectionCriteria";
const OLD = "ModelParamUsageDeprecation";
const PREVIEW = "GenericJSONSchemaValidationDeprecation";
const ADVICE = "OnlySluiceSaysThis";

Deno.test("a sink gets its level and above, and a command's output at any level", () => {
  const { events, lines } = recording({}, "error");
  events.note("progress");
  events.note("broken", "error");
  events.emit({ name: "ListCmdOut", data: { msg: "test.orders" } });
  assert.deepEqual(lines(), ["broken", "test.orders"]);
  assert.equal(events.wants("warn"), false);
});

Deno.test("the flags decide what becomes of each kind of warning", () => {
  const cases: [Partial<WarningFlags>, string][] = [
    [{}, "warn warn warn warn warn"],
    [{ warn_error: true }, "error error warn warn error"],
    [options({ error: "all", warn: [PLAIN] }), "warn error warn warn error"],
    [options({ error: "*", silence: ["Deprecations"] }), "error silence silence warn error"],
    [options({ error: ["Deprecations"] }), "warn error warn warn warn"],
    [options({ error: [OLD], silence: ["Deprecations"] }), "warn error silence warn warn"],
    [options({ error: [PREVIEW, ADVICE] }), "warn warn warn error warn"],
    [options({ error: [PLAIN], silence: [PLAIN, ADVICE] }), "silence warn warn silence warn"],
  ];
  for (const [flags, expected] of cases) {
    const { events } = recording(flags);
    const names = [PLAIN, OLD, PREVIEW, ADVICE, "MacroTypeMismatch"];
    assert.equal(names.map((name) => events.treatment(name)).join(" "), expected);
  }
});

Deno.test("a promoted warning is thrown with its place", () => {
  const { events } = recording({ warn_error: true });
  const place = { path: "a.sql", line: 3 };
  assert.throws(
    () => events.warn(PLAIN, "Nothing matches", place),
    (error: { report: { place: unknown } }) => error.report.place === place,
  );
});

Deno.test("a deprecation shows once and is counted in the summary", () => {
  const { events, lines } = recording();
  for (const path of ["a.yml", "b.yml", "b.yml"]) events.deprecate(OLD, "Old", { path });
  events.summarizeDeprecations();
  assert.equal(lines()[0], `[WARNING][${OLD}]: a.yml: Old`);
  assert.match(lines()[1], /ModelParamUsageDeprecation: 2 occurrences\n.*--show-all-deprecations/);
  assert.equal(lines().length, 2);
});

Deno.test("--show-all-deprecations shows each occurrence", () => {
  const { events, lines } = recording({ show_all_deprecations: true });
  for (const path of ["a.yml", "b.yml"]) events.deprecate(OLD, "Old", { path });
  assert.equal(lines().length, 2);
});

Deno.test("a secret is masked in text and data, however it is escaped", () => {
  const { events, entries, lines } = recording();
  const secret = `p@ss'w"rd (1)`;
  events.addSecret(secret);
  const spellings = [secret, JSON.stringify(secret), encodeURIComponent(secret), `p@ss''w"rd (1)`];
  events.emit({ name: "SQLQuery", data: { conn_name: "a", sql: spellings.join(" ") } });
  assert.deepEqual(lines(), ['On a: ***** "*****" ***** *****']);
  assert.doesNotMatch(JSON.stringify(entries[0].data), /p@ss|p%40ss/);
});

Deno.test("a password that is a plain word does not garble the output", () => {
  const { events } = recording();
  events.addSecret("postgres");
  events.hide("sesame");
  assert.equal(events.scrub("postgres sesame"), "postgres *****");
});

Deno.test("a deprecation that dbt Core would not give here fails only when named", () => {
  const name = "CustomKeyInConfigDeprecation";
  const treatments = [
    { warn_error: true },
    options({ error: ["Deprecations"] }),
    options({ error: [name] }),
  ]
    .map((flags) => recording(flags).events.treatment(name));
  assert.deepEqual(treatments, ["warn", "warn", "error"]);
});
