import assert from "node:assert/strict";
import { readMapping } from "../../lib/cli/project_settings.ts";
import { fixedEnv } from "../../lib/files/mod.ts";
import {
  type CommandName,
  type Flags,
  flagsForRetry,
  flagsToArgs,
  type GivenFlags,
  type Resolution,
  resolveFlags,
  sampleWindow,
} from "../../lib/flags/mod.ts";

interface Sources {
  which?: CommandName;
  given?: GivenFlags;
  env?: Record<string, string>;
  project?: Record<string, unknown>;
}

function resolved({ which = "build", given = {}, env = {}, project = {} }: Sources): Resolution {
  const folders = { project_dir: "/p", profiles_dir: "/p", log_path: "/p/logs" };
  const rest = { folders, cwd: "/p", commandLine: "sluice", readMapping };
  return resolveFlags({ which, given, env: fixedEnv(env), project, ...rest });
}

function flags(sources: Sources): Flags {
  return resolved(sources).flags;
}

Deno.test("a flag wins over a variable, that over the project, and that over the default", () => {
  const project = { printer_width: 1 };
  const env = { DBT_PRINTER_WIDTH: "2" };
  const widths = [
    {},
    { project },
    { project, env },
    { project, env: { ...env, DBT_ENGINE_PRINTER_WIDTH: "3" } },
    { project, env, given: { printer_width: "4" } },
  ].map((sources) => flags(sources).printer_width);
  assert.deepEqual(widths, [80, 1, 2, 3, 4]);
});

Deno.test("a variable is read only by the commands that have its flag", () => {
  const env = { DBT_FULL_REFRESH: "True", DBT_RESOURCE_TYPES: "model seed", DBT_TARGET: "" };
  const { full_refresh, resource_types, target } = flags({ env });
  assert.deepEqual([full_refresh, resource_types, target], [true, ["model", "seed"], null]);
  assert.equal(flags({ which: "test", env }).full_refresh, false);
});

Deno.test("a renamed variable still works, with a deprecation", () => {
  const { flags, deprecations } = resolved({ env: { DBT_NO_PRINT: "1" } });
  assert.equal(flags.print, false);
  assert.equal(deprecations[0].name, "EnvironmentVariableRenamed");
});

Deno.test("the log file follows the console unless it has its own setting", () => {
  const given = { log_format: "JSON", log_level: "warn", log_level_file: "info" };
  const { log_format_file, log_level_file } = flags({ given });
  assert.deepEqual([log_format_file, log_level_file], ["json", "info"]);
});

Deno.test("behaviour flags and warning options come from the project", () => {
  const project = { validate_macro_args: true, warn_error_options: { include: "all" } };
  const { flags, deprecations } = resolved({ project });
  assert.equal(flags.validate_macro_args, true);
  assert.deepEqual(flags.warn_error_options, { error: "all", warn: [], silence: [] });
  assert.equal(deprecations[0].name, "WEOIncludeExcludeDeprecation");
});

Deno.test("--limit-of is laid over SLUICE_LIMITS", () => {
  const env = { SLUICE_LIMITS: "range_size=5,file_size=1mb" };
  const { limits } = flags({ env, given: { limits: ["range-size=7"] } });
  assert.deepEqual([limits.range_size, limits.file_size], [7, 1024 * 1024]);
});

Deno.test("conflicting or malformed flags are refused by name", () => {
  const [event_time_start, event_time_end] = ["2025-01-02", "2025-01-01"];
  const cases: [Sources, RegExp][] = [
    [{ given: { warn_error: true, warn_error_options: "{}" } }, /cannot be used with/],
    [{ which: "show", given: { select: ["a"], inline: "select 1" } }, /--select cannot/],
    [{ given: { event_time_start } }, /must be given together/],
    [{ given: { event_time_start, event_time_end } }, /must come before/],
    [{ given: { event_time_start: "2025-02-30", event_time_end } }, /takes a date/],
    [{ given: { threads: "many" } }, /--threads takes a whole number/],
    [{ given: { threads: "0" } }, /at least 1/],
    [{ given: { vars: "a:1" } }, /--vars takes a YAML mapping/],
    [{ given: { vars: "{a: [" } }, /--vars is not valid YAML/],
    [{ given: { sample: "3 weeks" } }, /Cannot read --sample/],
    [{ given: { limits: ["ranges=1"] } }, /no limit named/],
    [{ given: { warn_error_options: "{error: [Nonsense]}" } }, /not a warning/],
    [{ given: { warn_error_options: "{warn: [DepsUnpinned]}" } }, /only as exceptions/],
    [{ env: { DBT_FAIL_FAST: "maybe" } }, /DBT_FAIL_FAST takes true or false/],
    [{ project: { log_format: "xml" } }, /"log_format" under flags: .* takes one of/],
  ];
  for (const [sources, message] of cases) assert.throws(() => flags(sources), message);
});

Deno.test("a sample window is relative to now, or explicit", () => {
  const now = Date.parse("2025-03-31T10:00:00Z");
  assert.equal(sampleWindow("1 Month", now).start, Date.parse("2025-02-28T10:00:00Z"));
  assert.deepEqual(sampleWindow("{'start': '2025-01-01', end: 2025-01-02 08:30:00}", now), {
    start: Date.parse("2025-01-01T00:00:00Z"),
    end: Date.parse("2025-01-02T08:30:00Z"),
  });
});

Deno.test("retry repeats the recorded work with its own folders and overrides", () => {
  const given = { select: ["a b"], target: "ci", sample: "1 day", threads: "2", log_path: "/old" };
  const first = flags({ given: { ...given, vars: "{a: 1}", full_refresh: true } });
  const args = JSON.parse(JSON.stringify(flagsToArgs(first, { vars: { a: 1 } }, 86_400_000)));
  const again = flagsForRetry(args, flags({ which: "retry", given: { threads: "8" } }));
  assert.deepEqual(
    [again.which, again.select, again.target, again.vars, again.full_refresh, again.threads],
    ["build", ["a b"], "ci", '{"a":1}', true, 8],
  );
  assert.equal(again.log_path, "/p/logs");
  assert.deepEqual(sampleWindow(again.sample!, Date.now()), { start: 0, end: 86_400_000 });
});
