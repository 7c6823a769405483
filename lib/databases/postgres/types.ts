import { dateData, durationData, timeData, timestampData } from "../../adapters/mod.ts";
import {
  type Data,
  floatData,
  intData,
  jsonLoads,
  tagged,
  toData,
  toStr,
  toValue,
} from "../../python/mod.ts";

/** A type under psycopg2's name for it, with the reader that gives psycopg2's values. */
interface PostgresType {
  name: string;
  read(text: string): Data;
}

const asText = (text: string) => text;
const asInteger = (text: string) => text.length < 16 ? Number(text) : intData(BigInt(text));
const asJson = (text: string) => toData(jsonLoads(text));

const DAYS_IN: Record<string, number> = { year: 365, mon: 30, day: 1 };

function asInterval(text: string): Data {
  if (!/^(\s*[+-]?\d+ (year|mon|day)s?)*\s*([+-]?\d+:[\d:.]+)?$/.test(text)) return text;
  const days = [...text.matchAll(/(-?\d+) (year|mon|day)/g)]
    .reduce((sum, [, count, unit]) => sum + Number(count) * DAYS_IN[unit], 0);
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /(-?)(\d+):(\d+):([\d.]+)/.exec(text) ?? [];
  const micros = BigInt(Number(hours) * 60 + Number(minutes)) * 60_000_000n +
    BigInt(Math.round(Number(seconds) * 1e6));
  return durationData(days, sign ? -micros : micros);
}

/** Reads the text form of an array, such as `{{1,NULL},{"a b",c}}`. */
function readArray(text: string, read: PostgresType["read"]): Data {
  const open: Data[][] = [[]];
  const body = text.slice(text.indexOf("{"));
  for (const [token, quoted] of body.matchAll(/[{}]|"((?:[^"\\]|\\.)*)"|[^{},]+/gs)) {
    const innermost = open[open.length - 1];
    if (token === "}") open.pop();
    else if (token === "{") innermost.push(open[open.length] = []);
    else if (quoted !== undefined) innermost.push(read(quoted.replace(/\\(.)/gs, "$1")));
    else innermost.push(token === "NULL" ? null : read(token));
  }
  return open[0][0];
}

const asDecimal = (text: string) => tagged("decimal", text);
const asMoment = (text: string) => timestampData(text, "+00:00");

/** Returns a reader of ranges. A table holds the text that psycopg2 prints for one. */
function rangeOf(read: PostgresType["read"]): PostgresType["read"] {
  const bound = (text: string) => text ? toStr(toValue(read(text.replaceAll('"', "")))) : "None";
  return (text) =>
    text.replace(/(?<=^[[(])(.*),(.*)(?=.$)/, (_, from, to) => `${bound(from)}, ${bound(to)}`);
}

/** Each row is a name, a reader, the type's OIDs, and the OIDs of its arrays. */
const ROWS: [string, PostgresType["read"], number[], number[]][] = [
  ["BOOLEAN", (text) => text === "t", [16], [1000]],
  ["INTEGER", asInteger, [21, 23], [1005, 1007]],
  ["LONGINTEGER", asInteger, [20], [1016]],
  ["ROWID", asInteger, [26], [1028]],
  ["FLOAT", (text) => floatData(Number(text)), [700, 701], [1021, 1022]],
  ["DECIMAL", asDecimal, [1700], [1231]],
  ["STRING", asText, [18, 19, 25, 1042, 1043], [1002, 1003, 1009, 1014, 1015]],
  ["DATE", dateData, [1082], [1182]],
  ["DATETIME", (text) => timestampData(text), [1114], [1115]],
  ["DATETIMETZ", asMoment, [1184], [1185]],
  ["TIME", timeData, [1083, 1266], [1183, 1270]],
  ["INTERVAL", asInterval, [1186], [1187]],
  ["BINARY", asText, [17], [1001]],
  ["JSON", asJson, [114], [199]],
  ["JSONB", asJson, [3802], [3807]],
  ["UNKNOWN", asText, [705], []],
  ["INET", asText, [], [1041]],
  ["CIDR", asText, [], [651]],
  ["MACADDR", asText, [], [1040]],
  ["daterange", rangeOf(dateData), [3912], [3913]],
  ["tsrange", rangeOf(timestampData), [3908], [3909]],
  ["tstzrange", rangeOf(asMoment), [3910], [3911]],
  // psycopg2 calls each of these "type", which would let a contract take one for another.
  ["int4range", rangeOf(asInteger), [3904], [3905]],
  ["int8range", rangeOf(asInteger), [3926], [3927]],
  ["numrange", rangeOf(asDecimal), [3906], [3907]],
];

const TYPES: ReadonlyMap<number, PostgresType> = new Map(
  ROWS.flatMap(([name, read, oids, arrayOids]) => {
    const array = { name: `${name}ARRAY`, read: (text: string) => readArray(text, read) };
    return [
      ...oids.map((oid) => [oid, { name, read }] as const),
      ...arrayOids.map((oid) => [oid, array] as const),
    ];
  }),
);

/** Returns the type of an OID. Values of an unknown type stay text. */
export function postgresType(oid: number): PostgresType {
  return TYPES.get(oid) ?? { name: `unknown type_code ${oid}`, read: asText };
}
