import assert from "node:assert/strict";
import { appendToList } from "../../lib/lsp/edits/yaml_text.ts";

/** Each file, with what is added between `«` and `»` and what is removed between `‹` and `›`. */
const CASES = [
  "models:\n- name: m\n  columns:\n  - name: a\n    # on a«\n  - name: b»\n\n# on n\n- name: n\n",
  "models:\n  - name: m # it\n    description: |\n      one\n\n      # two«\n    columns:\n      - name: b»\n  - name: n",
  "models:\r\n  - name: m\r\n    columns: # soon«\r\n      - name: b»\r\n    description: x\r\n",
  "models:\n  - name: m\n    columns:‹ []› # soon«\n      - name: b»\n",
  "models:\n  - name: m\n    columns: [{name: a, description: 'x]'}«, {name: b}», # last\n      ]\n",
  "models:\n  - {name: m, description: it's«, columns: [{name: b}]»}\n",
  "models: [{name: m, columns:‹ []›« [{name: b}]»}]",
];

function appended(text: string): string | undefined {
  const splice = appendToList(text, ["models", 0], "columns", [{ name: "b" }]);
  return splice && text.slice(0, splice.start) + splice.text + text.slice(splice.end);
}

Deno.test("adding to a YAML list keeps its comments, its style and its line ends", () => {
  for (const text of CASES) {
    assert.equal(appended(text.replace(/«[^»]*»|[‹›]/g, "")), text.replace(/‹[^›]*›|[«»]/g, ""));
  }
});

Deno.test("a list that another entry shares is left alone", () => {
  assert.equal(
    appended("models:\n  - name: m\n    columns: &c\n      - name: a\n  - {name: n, columns: *c}"),
    undefined,
  );
  assert.equal(appended("x: &c\n  - name: a\nmodels:\n  - name: m\n    columns: *c\n"), undefined);
});
