// Each case holds what dbt Core 1.11's Jinja environment gives for a template, or that it fails.
import assert from "node:assert/strict";
import { SluiceError } from "../../lib/errors/mod.ts";
import { compileTemplate } from "../../lib/jinja/mod.ts";
import { toRepr } from "../../lib/python/mod.ts";
import cases from "../cases/jinja.json" with { type: "json" };
import projectCases from "../cases/templates.json" with { type: "json" };
import { render, scopeWith } from "./scopes.ts";

interface Case {
  template: string;
  output?: string;
}

function assertAgrees(list: Case[], run: (template: string) => string): void {
  const differences = list.flatMap(({ template, output }) => {
    try {
      const actual = run(template);
      return actual === output ? [] : [{ template, expected: output ?? "an error", actual }];
    } catch (error) {
      if (!(error instanceof SluiceError) || !error.report.place?.line) throw error;
      return output === undefined ? [] : [{ template, expected: output, actual: error.message }];
    }
  });
  assert.deepEqual(differences, []);
}

for (const [topic, list] of Object.entries<Case[]>(cases.topics)) {
  Deno.test(`templates give what they give in dbt: ${topic}`, () => {
    assertAgrees(list, (text) => {
      const template = compileTemplate({ path: "model.sql", text });
      const { macros, values } = cases;
      const scope = scopeWith({ macros, values, lenient: topic === "lenient" });
      return topic === "native" ? toRepr(template.renderNative(scope)) : template.render(scope);
    });
  });
}

Deno.test("the project's cases that need no project give what they give in dbt", () => {
  const pure = projectCases.cases.filter(({ topic, template }) =>
    topic !== "dbt context" && !template.includes("adapter.")
  );
  assertAgrees(pure, (text) => render(text, { macros: projectCases.macros }));
});
