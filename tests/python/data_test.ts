import assert from "node:assert/strict";
import * as py from "../../lib/python/mod.ts";

const AWKWARD = new py.Dict([
  ["b", new py.Float(1)],
  ["10", 10n ** 20n],
  [2, py.Decimal.parse("1.50")],
  ["__proto__", [py.PyDate.fromIso("2024-01-31"), new py.Float(Infinity)]],
]);

Deno.test("ordinary values become ordinary JSON", () => {
  const data = { a: [1, 2.5, "x", null, true], b: { c: {} } };
  assert.deepEqual(py.toData(py.toValue(data)), data);
  assert.equal(py.toJson(data), JSON.stringify(data));
});

Deno.test("what JSON cannot say survives a trip through JSON", () => {
  for (
    const value of [
      AWKWARD,
      py.Dict.of({ $py: "float", value: "1" }),
      new py.Dict([[new py.Tuple([1, "a"]), null]]),
      py.PyDateTime.fromIso("2024-01-31T01:02:03.000004-05:00"),
      py.PyTime.fromIso("23:59"),
      new py.PyTimeDelta(-1n),
      new py.Float(-0),
      new py.Float(1e22),
    ]
  ) {
    const copy = py.toValue(JSON.parse(JSON.stringify(py.toData(value))));
    assert.equal(py.toRepr(copy), py.toRepr(value));
  }
});

Deno.test("tagged data is no record, and is written as Python writes it", () => {
  const data = py.toData(AWKWARD);
  assert.equal(py.isRecord(data), false);
  assert.equal(
    py.toJson({ data }),
    '{"data":{"b":1.0,"10":100000000000000000000,"2":1.50,"__proto__":["2024-01-31",Infinity]}}',
  );
  assert.deepEqual(py.untag([py.floatData(1), py.tagged("date", "2024-01-31")]), [1, "2024-01-31"]);
});

Deno.test("text that looks like a tag is written as text", () => {
  const data = { note: '{"$py":"int"}', 'a"$py': 1 };
  assert.equal(py.toJson(data), JSON.stringify(data));
});

Deno.test("a value that contains itself is refused as data", () => {
  const list: py.Value[] = [];
  list.push(py.Dict.of({ list }));
  assert.throws(() => py.toData(list), /contains itself/);
});
