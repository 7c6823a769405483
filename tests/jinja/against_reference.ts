// Only `deno task fuzz --reference <python>` runs this, since it needs dbt Core.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { SluiceError } from "../../lib/errors/mod.ts";
import { render } from "./scopes.ts";
import { templates } from "./template_generator.ts";

const MACROS = "{% macro m(x=1) %}[{{ x }}{{ caller() if caller }}]{% endmacro %}";
const VALUES = { a: 2, b: "two", c: [1, "x", null] };

const REFERENCE = `
import copy, json, sys, warnings
from dbt_common.clients.jinja import get_environment
warnings.simplefilter("ignore")
macros, values, texts = json.load(sys.stdin)
environment = get_environment()
m = environment.from_string(macros).module.dbt_macro__m
def render(text):
    try:
        return environment.from_string(text).render({"m": m, **copy.deepcopy(values)})
    except Exception:
        return None
json.dump([render(text) for text in texts], sys.stdout)
`;

function ours(text) {
  try {
    return render(text, { macros: MACROS, values: structuredClone(VALUES) });
  } catch (error) {
    if (error instanceof SluiceError) return null;
    throw error;
  }
}

Deno.test("generated templates give what they give in dbt Core", async () => {
  const numRuns = Number(Deno.env.get("SLUICE_FUZZ_RUNS"));
  const texts = await fc.sample(templates, { seed: 1, numRuns });
  const python = new Deno.Command(Deno.env.get("SLUICE_REFERENCE_PYTHON"), {
    args: ["-c", REFERENCE],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  await new Blob([JSON.stringify([MACROS, VALUES, texts])]).stream().pipeTo(python.stdin);
  const expected = JSON.parse(new TextDecoder().decode((await python.output()).stdout));
  const differences = texts
    .map((template, at) => ({ template, dbt: expected[at], sluice: ours(template) }))
    .filter(({ dbt, sluice }) => dbt !== sluice)
    .sort((a, b) => a.template.length - b.template.length);
  assert.deepEqual(differences.slice(0, 10), [], `${differences.length} of ${numRuns} differ`);
});
