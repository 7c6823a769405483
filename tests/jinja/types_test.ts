import assert from "node:assert/strict";
import {
  checkCalls,
  extractBlocks,
  formatType,
  parseTemplate,
  signatureOf,
  signatureReturning,
  type TypeMismatch,
  typeOf,
} from "../../lib/jinja/mod.ts";
import { render, reportFrom } from "./scopes.ts";

const MACROS = `
{% macro text(x: str) %}{{ x }}{% endmacro %}
{% macro whole(x: int) %}{% endmacro %}
{% macro real(x: float) %}{% endmacro %}
{% macro maybe(x: Optional[str]) %}{% endmacro %}
{% macro anything(x: Any) %}{% endmacro %}
{% macro texts(x: List[str]) %}{% endmacro %}
{% macro nested(x: Dict[str, List[Optional[int]]]) %}{% endmacro %}
{% macro table(x: Relation) %}{% endmacro %}
{% macro money(column: str, scale: int = 2) %}{% endmacro %}
{% macro open(x: int) %}{{ varargs }}{{ kwargs }}{% endmacro %}
{% macro names() -> List[str] %}{{ return(['a']) }}{% endmacro %}
{% macro untyped(x) %}{% endmacro %}`;

const SIGNATURES = [
  ...extractBlocks({ path: "m.sql", text: MACROS }, ["macro"]).map((block) => signatureOf(block)),
  signatureReturning("ref", typeOf("Relation")),
];

function check(text: string): TypeMismatch[] {
  return checkCalls(
    parseTemplate({ path: "a.sql", text }),
    (name, packageName = "pkg") =>
      packageName === "pkg" ? SIGNATURES.find((signature) => signature.name === name) : undefined,
    { this: typeOf("Relation") },
  );
}

/** Each template with the actual types of its mismatches, or the kinds of its other findings. */
function assertFindings(expected: Record<string, string>): void {
  const actual = Object.keys(expected).map((text) => [
    text,
    check(text).map(({ problem, actual }) => problem === "type" ? actual : problem).join("; "),
  ]);
  assert.deepEqual(Object.fromEntries(actual), expected);
}

Deno.test("a mismatch has its place, parameter, expected and actual type", () => {
  const [{ place, ...finding }] = check("\n{% if false %}{{ pkg.money('a', '2') }}{% endif %}");
  assert.deepEqual([place.path, place.line, place.column], ["a.sql", 2, 33]);
  assert.deepEqual(finding, {
    problem: "type",
    message: 'Parameter "scale" of macro "money" expects int, but got str',
    macro: "money",
    parameter: "scale",
    expected: "int",
    actual: "str",
  });
});

Deno.test("a signature is plain data with its types as written", () => {
  const { parameters, returns } = signatureOf({
    path: "m.sql",
    text: "{% test t(a, b: Dict[str,Optional[Column]] = {}) -> List %}{% endtest %}",
  });
  const described = parameters.map(({ name, type, required }) => [
    name,
    type && formatType(type),
    required,
  ]);
  assert.deepEqual(described, [["a", undefined, true], [
    "b",
    "Dict[str, Optional[Column]]",
    false,
  ]]);
  assert.equal(formatType(returns!), "List[Any]");
  assert.deepEqual(JSON.parse(JSON.stringify(SIGNATURES)), SIGNATURES);
});

Deno.test("annotations never affect rendering", () => {
  assert.equal(render("{{ text(1) }}{{ names() }}", { macros: MACROS }), "1['a']");
});

Deno.test("a malformed annotation is a syntax error", () => {
  const headers = ["(a:)", "(a: 1)", "(a: List[)", "(a: List[])", "(a: Dict[str int])", "() ->"];
  for (const header of [...headers, "() - > int", "(a: str | int)"]) {
    const { place, message } = reportFrom(() => check(`{% macro m${header} %}{% endmacro %}`));
    assert.match(`${place?.line} ${message}`, /^1 Expected /, header);
  }
});

Deno.test("an unknown type is a finding, and is then Any", () => {
  const messages = check("{% macro m(a: List[Str], b: Dict[int]) %}{{ texts(a) }}{% endmacro %}")
    .map(({ message }) => message);
  assert.deepEqual(messages, [
    'Unknown type "Str". Did you mean "str"?',
    '"Dict" takes two types in brackets, but has 1',
  ]);
});

Deno.test("literals are checked, inside lists and dicts too", () => {
  assertFindings({
    "{{ text('a') }}{{ real(1) }}{{ real(1.5) }}{{ maybe(none) }}{{ anything(none) }}": "",
    "{{ text(1) }}{{ text(none) }}{{ maybe(1) }}": "int; None; int",
    "{{ whole(1.5) }}{{ whole(true) }}{{ whole(-1) }}": "float; bool",
    "{{ texts([]) }}{{ texts(('a',)) }}{{ nested({'a': [1, none], 'b': []}) }}": "",
    "{{ texts(['a', 1]) }}{{ texts('a') }}{{ texts([unknown, 1]) }}":
      "List[str | int]; str; List[Any | int]",
    "{{ nested({'a': ['b']}) }}{{ nested({1: []}) }}": "Dict[str, List[str]]; Dict[int, List[Any]]",
  });
});

Deno.test("keyword, missing and surplus arguments are checked", () => {
  assertFindings({
    "{{ money(scale=1, column='a') }}{{ money(*a) }}{{ money(**a) }}{{ open(1, 2, y=3) }}": "",
    "{{ money('a', scale='b') }}": "str",
    "{{ money(scale=1) }}": "missing",
    "{{ money('a', 1, 2) }}{{ money('a', scal=1) }}{{ money('a', column='b') }}":
      "surplus; surplus; surplus",
    "{% call text(1) %}{{ whole('a') }}{% endcall %}": "int; str",
  });
});

Deno.test("defaults and results are checked against their annotations", () => {
  assertFindings({
    "{% macro m(a: int = 'x', b: str = none, c: float = 1) %}{% endmacro %}": "str; None",
    "{% macro m() -> int %}{{ return('a') }}{% do return(1) %}{% endmacro %}": "str",
  });
});

Deno.test("what has no annotations or cannot be inferred never warns", () => {
  assertFindings({
    "{{ untyped() }}{{ untyped(1, 2, y=3) }}{{ other.text(1) }}": "",
    "{{ text(unknown) }}{{ text(untyped(1)) }}{{ text(a.b + 1) }}{{ text(a | nope) }}": "",
    "{% set text = other %}{{ text(1) }}{% for pkg in a %}{{ pkg.whole('a') }}{% endfor %}": "",
    "{% set n = namespace(a=1) %}{{ text(n.a) }}{{ text(unknown | default(1)) }}": "",
  });
});

Deno.test("types follow set, with Jinja's scoping", () => {
  assertFindings({
    "{% set a = 1 %}{% set b = a %}{{ text(b) }}{% set b = 'x' %}{{ text(b) }}": "int",
    "{% set a, b = 1, 'x' %}{{ text(a) }}{{ text(b) }}": "int",
    "{% set a %}1{% endset %}{{ whole(a) }}{% set b | int %}1{% endset %}{{ whole(b) }}": "str",
    "{% set a = 1 %}{% for i in x %}{% set a = 'x' %}{% endfor %}{{ text(a) }}": "int",
    "{% with a = 1 %}{{ text(a) }}{% endwith %}{{ text(a) }}": "int",
  });
});

Deno.test("a value that depends on a condition warns only if no outcome fits", () => {
  const branches = "{% if c %}{% set a = 1 %}{% else %}{% set a = 'x' %}{% endif %}";
  assertFindings({
    [`${branches}{{ text(a) }}{{ whole(a) }}{{ texts(a) }}`]: "int | str",
    "{% if c %}{% set a = 1 %}{% endif %}{{ text(a) }}": "",
    "{{ text('a' if c else none) }}{{ text(1 if c else 2) }}": "int",
  });
});

Deno.test("types follow loop variables", () => {
  assertFindings({
    "{% for a in [1, 2] %}{{ text(a) }}{{ text(loop.index) }}{% endfor %}": "int; int",
    "{% for a in range(2) %}{{ text(a) }}{% endfor %}": "int",
    "{% for k, v in {'a': 1}.items() %}{{ text(k) }}{{ text(v) }}{% endfor %}": "int",
    "{% for a, b in [('x', 1)] %}{{ text(a) }}{{ whole(b) }}{% endfor %}": "",
    "{% for a in ['x', 1] %}{{ text(a) }}{% endfor %}": "str | int",
    "{% for a in ['x', 1] if a is string %}{{ text(a) }}{% endfor %}": "",
  });
});

Deno.test("types follow typed parameters, and a test rules out none", () => {
  const inMacro = (body: string) =>
    `{% macro m(a: Optional[str], b: Dict[str, int], c) %}${body}{% endmacro %}`;
  assertFindings({
    [inMacro("{{ text(a) }}{{ maybe(a) }}{{ text(b['k']) }}{{ text(c) }}")]: "Optional[str]; int",
    [inMacro("{% if a %}{{ text(a) }}{{ whole(a) }}{% endif %}")]: "str",
    [inMacro("{{ text(a) if a is not none }}{{ a and text(a) }}{{ text(a or 'x') }}")]: "",
    [inMacro("{% if a is none %}{{ return('') }}{% endif %}{{ text(a) }}")]: "",
  });
});

Deno.test("types follow filters, methods, operators and results", () => {
  assertFindings({
    "{{ text(x | length) }}{{ whole(x | upper) }}{{ text(x | int) }}": "int; str; int",
    "{{ whole(x | map('upper') | list | first) }}{{ texts([1] | sort) }}": "str; List[int]",
    "{{ text('a'.split()) }}{{ whole(1 / 2) }}{{ whole(a ~ b) }}": "List[str]; float; str",
    "{{ text(a == b) }}{{ texts(['a'] + [1]) }}": "bool; List[str | int]",
    "{{ texts(names()) }}{% for a in pkg.names() %}{{ whole(a) }}{% endfor %}": "str",
    "{{ table(ref('a')) }}{{ table(this) }}{{ table('a') }}{{ text(this) }}": "str; Relation",
  });
});

Deno.test("a list or dict that is changed in place may hold anything", () => {
  assertFindings({
    "{% set d = {'a': none} %}{% do d.update(a='x') %}{{ text(d.a) }}": "",
    "{% set a = [1] %}{% set b = a %}{% do b.clear() %}{{ texts(a) }}{{ text(a) }}": "List[Any]",
    "{% set d = {'a': none} %}{% for i in x %}{% if not loop.first %}{{ text(d.a) }}{% endif %}{% do d.update(a='x') %}{% endfor %}":
      "",
  });
});

Deno.test("a type that grows with each assignment is given up on", () => {
  const text = `{% set a = 1 %}${"{% set a = {a: a} %}".repeat(200)}{{ text(a) }}`;
  assert.ok(check(text).every(({ message }) => message.length < 1000));
});
