import assert from "node:assert/strict";
import * as py from "../../lib/python/mod.ts";
import { evaluate } from "./evaluate.ts";

const MODULES = py.createModules(300);

Deno.test("no JavaScript property can be reached from a value", () => {
  const values: py.Value[] = [
    "a",
    1,
    true,
    null,
    [],
    new py.Float(1),
    new py.Dict(),
    new py.Tuple([]),
    new py.NamedTuple(["a"], [1]),
    new py.PySet(),
    new py.Range(0, 1),
    py.Decimal.parse("1"),
    py.PyDateTime.fromEpochMs(0),
    py.defineFunction("f", [], () => null),
    MODULES,
    ...["re", "pytz", "datetime", "itertools"].map((name) => py.lookUpAttr(MODULES, name)),
    py.lookUpAttr(py.lookUpAttr(MODULES, "datetime"), "date"),
  ];
  for (const value of values) {
    for (const name of ["constructor", "__proto__", "toString", "length", "typeName", "call"]) {
      assert.ok(py.lookUpAttr(value, name) instanceof py.Undefined, `${py.toRepr(value)}.${name}`);
      assert.ok(py.lookUpItem(value, name) instanceof py.Undefined, `${py.toRepr(value)}[${name}]`);
    }
  }
  assert.equal(evaluate("'{0.constructor}'.format('a')"), "''");
});

Deno.test("an undefined value names what is missing when it is used", () => {
  assert.throws(() => py.add(new py.Undefined("total"), 1), /'total' is undefined/);
  assert.throws(() => py.callMethod(new py.Dict(), "sum", []), /The dict has no attribute 'sum'/);
  assert.throws(() => py.getAttr(py.lookUpItem([], 2), "a"), /The list has no item 2/);
});

Deno.test("a lenient undefined value can be chained and called, but not added", () => {
  const missing = new py.Undefined("m", { lenient: true });
  const result = py.lookUpItem(py.callMethod(missing, "a", [1]), 0);
  assert.equal(py.toStr(result), "");
  assert.throws(() => py.add(result, 1), /is undefined/);
});

Deno.test("a function binds its arguments as Python does", () => {
  const f = py.defineFunction(
    "f",
    ["a", "b?", "*rest", "only?", "**named"],
    (a, b = "-", rest, only = "-", named) => py.toRepr([a, b, rest, only, new py.Dict(named)]),
  );
  assert.equal(py.call(f, [null]), "[None, '-', [], '-', {}]");
  const kwargs = new Map([["only", 4], ["z", 5]]);
  assert.equal(py.call(f, [1, 2, 3], kwargs), "[1, 2, [3], 4, {'z': 5}]");
  assert.equal(kwargs.size, 2);
  assert.throws(() => py.call(f, []), /needs the argument "a"/);
  assert.throws(() => py.call(f, [1], new Map([["a", 1]])), /two values for "a"/);
  assert.throws(() => py.callMethod("a", "lower", [1]), /at most 0 arguments/);
  assert.throws(() => py.callMethod("a", "split", [], new Map([["max", 1]])), /no parameter "max"/);
});

Deno.test("a result that would exhaust memory is refused", () => {
  for (
    const expression of [
      "'a' * 10 ** 10",
      "[1] * 10 ** 9",
      "9 ** (9 ** 9)",
      "'a'.ljust(10 ** 10)",
      "'{:9999999999}'.format(1)",
      "'%.999999999f' % 1",
      "('a' * 10 ** 5).replace('a', 'b' * 10 ** 5)",
      "Decimal('1e999999999') + 1",
      "itertools.product('ab', repeat=10 ** 9)",
      "loads('[' * 10 ** 5)",
    ]
  ) assert.equal(evaluate(expression), null, expression);
});

Deno.test("calls of itertools are reported", () => {
  let calls = 0;
  const itertools = py.lookUpAttr(py.createModules(300, () => calls++), "itertools");
  assert.deepEqual(py.toList(py.callMethod(itertools, "repeat", ["a", 2])), ["a", "a"]);
  assert.equal(calls, 1);
});

Deno.test("the current time is the same moment in every zone", () => {
  const seconds = (now: string): number => Number(evaluate(`datetime.datetime.${now}.timestamp()`));
  const before = Math.floor(Date.now() / 1000);
  const readings = [seconds("now()"), seconds("now(pytz.timezone('Asia/Tokyo'))")];
  assert.ok(readings.every((reading) => reading >= before && reading <= Date.now() / 1000 + 1));
});
