import assert from "node:assert/strict";
import { baseContext, type BaseOptions, renderData, varsInScope } from "../../lib/config/mod.ts";
import { defaultFlags } from "../../lib/flags/mod.ts";
import { compileTemplate } from "../../lib/jinja/mod.ts";
import { tagged } from "../../lib/python/mod.ts";
import { errorOf } from "./settings.ts";

const ENV: Record<string, string> = { USER: "ada", EMPTY: "", DBT_ENV_SECRET_KEY: "hunter2" };

function scopeWith(changes: Partial<BaseOptions> = {}) {
  const lookup = baseContext({
    env: (name) => ENV[name],
    vars: {
      nothing: null,
      who: "{{ env_var('USER') }}",
      list: [1],
      a: "{{ var('b') }}",
      b: "{{ var('a') }}",
    },
    flags: defaultFlags("run"),
    log: () => {},
    print: () => {},
    invocationId: "id",
    runStartedAt: 86_400_000,
    ...changes,
  });
  return { lookup };
}

function evaluate(expression: string, changes?: Partial<BaseOptions>): string {
  return compileTemplate({ path: "t", text: `{{ ${expression} }}` }).render(scopeWith(changes));
}

Deno.test("the base context gives what dbt's gives", () => {
  const results = {
    "env_var('USER'), env_var('EMPTY', 'x'), env_var('NO', 5)": "('ada', '', 5)",
    "var('nothing', 1), var('no', none), var('who'), var.has_var('no')":
      "(None, None, 'ada', False)",
    "var('list').append(2), var('list')": "(None, [1, 2])",
    "tojson({'b': 1.0, 'a': 'é'}, sort_keys=true)": '{"a": "\\u00e9", "b": 1.0}',
    "fromjson('[1.0, null]'), fromjson('{', 'bad')": "([1.0, None], 'bad')",
    "fromyaml('a: on'), fromyaml('[', 'bad'), fromyaml(1)": "({'a': True}, 'bad', None)",
    "toyaml({'b': (1,), 'a': 2}, sort_keys=true), toyaml(var, 'no')":
      "('a: 2\\nb:\\n- 1\\n', 'no')",
    "set([1, 1]), set(1), set([[1]], 'no'), set_strict('a')": "({1}, None, 'no', {'a'})",
    "zip('ab', [1, 2, 3]) | list, zip(1, default='no')": "([('a', 1), ('b', 2)], 'no')",
    "diff_of_two_dicts({'A': ['x', 'Y'], 'b': ['z'], 'c': ['q']}, {'a': ['y'], 'C': ['Q']})":
      "{'A': ['x'], 'b': ['z']}",
    "local_md5('hello world')": "5eb63bbbe01eeed093cb22bb8f5acdc3",
    "flags.WHICH, flags.EMPTY, flags.FULL_REFRESH, flags.VARS is defined":
      "('run', False, False, False)",
    "run_started_at ~ ' ' ~ dbt_version ~ ' ' ~ invocation_id":
      "1970-01-02 00:00:00+00:00 1.11.16 id",
    "modules.re.sub('a', 'b', 'aa')": "bb",
  };
  for (const [expression, result] of Object.entries(results)) {
    assert.equal(evaluate(expression), result);
  }
});

Deno.test("what is missing, secret, circular or not iterable is an error", () => {
  const errors = {
    "env_var('NO')": /"NO" is not set/,
    "env_var('NO', none)": /"NO" is not set/,
    "env_var('DBT_ENV_SECRET_KEY')": /secret variable .* cannot be read here/,
    "var('lists')": /Required var "lists"[^]*Did you mean "list"/,
    "var('constructor')": /Required var/,
    "var('a')": /refers to itself: a -> b -> a/,
    "zip_strict([1], 2)": /cannot iterate/,
    "set_strict(1)": /int/,
  };
  for (const [expression, error] of Object.entries(errors)) {
    assert.match(errorOf(() => evaluate(expression)), error);
  }
});

Deno.test("a secret cannot be logged, even where it may be read", () => {
  const logged: string[] = [];
  const log = (message: string) => logged.push(message);
  evaluate(
    "log('is ' ~ env_var('DBT_ENV_SECRET_KEY')) ~ log(env_var('DBT_ENV_SECRET_KEY') | reverse)",
    {
      log,
      allowSecrets: true,
    },
  );
  assert.equal(logged[0], "is *****");
  assert.doesNotMatch(logged[1], /2retnuh/);
});

Deno.test("--no-print silences print", () => {
  const printed: string[] = [];
  const print = (message: string) => printed.push(message);
  evaluate("print([1])", { print });
  evaluate("print(2)", { print, flags: defaultFlags("run", { print: false }) });
  assert.deepEqual(printed, ["[1]"]);
});

Deno.test("data is rendered to native values, except where it is left alone", () => {
  const day = tagged("date", "2024-01-31");
  const values = ["{{ var('list') }}", "{{ '1' }}", "{{ '1' | as_number }}", day, "line\n"];
  assert.deepEqual(
    renderData({ now: values, later: values }, scopeWith(), ([key]) => key === "now"),
    { now: [[1], "1", 1, "2024-01-31", "line"], later: values },
  );
});

Deno.test("--vars beat the root project, which beats the package, and scoped vars beat global ones", () => {
  const projects = {
    root: {
      name: "root",
      vars: { a: "root", b: "root", c: "root", pkg: { b: "scoped", a: "scoped" } },
    },
    packages: [{
      name: "pkg",
      vars: { c: "pkg", d: "pkg", e: "pkg", pkg: { c: "own", d: "own" } },
    }],
  };
  const { a, b, c, d, e } = varsInScope(projects, "pkg", { a: "cli" });
  assert.deepEqual([a, b, c, d, e], ["cli", "scoped", "root", "own", "pkg"]);
  assert.equal(varsInScope(projects, "root", {}).e, undefined);
});
