import * as fc from "fast-check";

type Text = fc.Arbitrary<string>;

/** Joins fixed text and generated parts. */
function join(fixed: TemplateStringsArray, ...parts: Text[]): Text {
  return fc.tuple(...parts).map((values) => String.raw({ raw: fixed }, ...values));
}

function oneOf(choices: string): Text {
  return fc.constantFrom(...choices.split(";").map((choice) => choice.trim()));
}

const name = oneOf("a; b; c");
const atom = fc.oneof(
  name,
  oneOf("0; 1; 3; 2.5; 'x'; 'a B'; ''; none; true; []; [2, 1]; {'k': 1}"),
);
const operator = oneOf("+; -; *; /; //; ~; ~; ==; ==; !=; <; in; not in; and; and; or; or");
const filter = oneOf(`default(1); string; list; length; first; upper; int; join('-'); sort; trim;
  unique | list; select | list; map('string') | list; round; max; reverse | list; batch(2) | list`);
const test = oneOf("defined; none; string; not number; iterable; mapping; odd; in([1])");
const trim = fc.constantFrom("", "", "-");

const { body } = fc.letrec<{ value: string; statement: string; body: string }>((tie) => {
  const value = tie("value");
  const body = tie("body");
  const items = fc.oneof(oneOf("[1, 2]; 'xy'; range(3); []"), join`[${value}]`);
  return {
    value: fc.oneof(
      { maxDepth: 3 },
      atom,
      atom,
      join`${value} ${operator} ${value}`,
      join`(not ${value})`,
      join`(${value} if ${value} else ${value})`,
      join`${value} | ${filter}`,
      join`(${value} is ${test})`,
      join`(${value})${oneOf("[0]; .k")}`,
      // Jinja2 folds a slice of a constant such as 3 into Undefined, where it would otherwise fail.
      join`${name}[1:]`,
      join`[${value}, ${value}]`,
      join`m(${value})`,
    ),
    statement: fc.oneof(
      { maxDepth: 3 },
      join`{{${trim} ${name} ${trim}}}`,
      fc.constantFrom(" t ", "\n", "{# c -#}", "{{ loop.index if loop is defined }}"),
      join`{{ ${value} }}`,
      join`{%${trim} set ${name} = ${value} ${trim}%}`,
      join`{% set ${name} = ${atom} %}`,
      join`{% if ${value} %}${body}{% elif ${name} %}${body}{%${trim} else %}${body}{% endif %}`,
      join`{% for ${name} in ${items} ${oneOf("; ; if a; recursive")} %}${body}{% endfor %}`,
      join`{% for ${name} in ${items} %}${body}{% if ${name} %}{% ${
        oneOf("break; continue")
      } %}{% endif %}{% else %}${body}{% endfor %}`,
      join`{% set ${name} %}${body}{% endset %}`,
      join`{% with ${name} = ${value} %}${body}{% endwith %}`,
      join`{% filter upper %}${body}{% endfilter %}`,
      join`{% call(${name}) m(${atom}) %}${body}{% endcall %}`,
    ),
    body: fc.array(tie("statement"), { minLength: 1, maxLength: 3 }).map((parts) => parts.join("")),
  };
});

/** Well-formed templates over the variables `a`, `b` and `c` and a macro `m` that takes a block. */
export const templates: Text = body;
