import assert from "node:assert/strict";
import * as fc from "fast-check";
import { SluiceError } from "../../lib/errors/mod.ts";
import {
  checkCalls,
  compileTemplate,
  extractBlocks,
  findDocs,
  freeNames,
  parseTemplate,
  signatureOf,
  splitMacros,
} from "../../lib/jinja/mod.ts";
import { scopeWith } from "./scopes.ts";
import { templates } from "./template_generator.ts";

const SETTINGS = { seed: 20_240_229, numRuns: Number(Deno.env.get("SLUICE_FUZZ_RUNS") ?? 300) };
const LIMITS = { render_seconds: 2, output_size: 100_000, range_size: 1000 };
const MACROS = "{% macro m(a: str, b=1) %}{{ a }}{{ caller(b) if caller }}{% endmacro %}";
const SIGNATURE = signatureOf({ path: "macros.sql", text: MACROS });

const FRAGMENTS =
  `{{ }} {% %} {# #} {%- -%} {{- -}} ( ) [ ] { } , : . | ~ = == * ** - -> ' " \\ 1 2.5
  0x a m loop if else elif endif for in endfor set endset macro endmacro call endcall raw endraw docs
  enddocs filter with do break is not and recursive materialization é 😀`.split(/\s+/);

const fragment = fc.constantFrom(...FRAGMENTS, " ", "\n", "\r\n");

/** A valid template with a stretch replaced. */
const damaged = fc.tuple(templates, fc.nat(), fc.nat(6), fragment)
  .map(([text, position, length, insert]) => {
    const at = position % (text.length + 1);
    return text.slice(0, at) + insert + text.slice(at + length);
  });

const TEXTS = {
  "any text": fc.string({ unit: "binary" }).chain((text) => fc.constantFrom(text, `{{ ${text} }}`)),
  "any run of tokens": fc.tuple(fc.constantFrom("", "{{", "{%"), fc.array(fragment))
    .map((parts) => parts.flat().join(" ")),
  "any well-formed template": templates,
  "any damaged template": damaged,
};

for (const [kind, texts] of Object.entries(TEXTS)) {
  Deno.test(`${kind} gives a result or a located error`, async () => {
    const property = fc.property(texts, fc.boolean(), (text, lenient) => {
      const source = { path: "a.sql", text };
      const scope = () => scopeWith({ macros: MACROS, limits: LIMITS, lenient });
      const uses = [
        () => compileTemplate(source).render(scope()),
        () => compileTemplate(source).renderNative(scope()),
        () => extractBlocks(source, ["macro", "docs"]),
        () => findDocs(source),
        () => splitMacros(source),
        () => freeNames(parseTemplate(source)),
        () => checkCalls(parseTemplate(source), () => SIGNATURE),
      ];
      for (const use of uses) {
        try {
          use();
        } catch (error) {
          if (!(error instanceof SluiceError)) throw error;
          const { line, column, excerpt } = error.report.place ?? {};
          assert.ok(line && column && excerpt !== undefined, error.message);
        }
      }
    });
    await fc.assert(property, SETTINGS);
  });
}
