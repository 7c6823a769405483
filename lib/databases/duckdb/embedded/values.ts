import {
  type DuckDBArrayValue,
  type DuckDBDateValue,
  type DuckDBIntervalValue,
  type DuckDBListValue,
  type DuckDBMapValue,
  type DuckDBStructValue,
  type DuckDBTimestampTZValue,
  DuckDBTimestampValue,
  type DuckDBType,
  DuckDBTypeId as Id,
  type DuckDBUnionValue,
  type DuckDBValue,
  listValue,
} from "@duckdb/node-api";
import { dateData, durationData, timeData, timestampData } from "../../../adapters/mod.ts";
import {
  type Data,
  floatData,
  intData,
  isTagged,
  mappingData,
  tagged,
  toJson,
} from "../../../python/mod.ts";

type Reader = (value: DuckDBValue, type: DuckDBType) => Data;

const asFloat: Reader = (value) => floatData(value as number);
const asTime: Reader = (value) => timeData(String(value));
const asTimestamp: Reader = (value) => timestampData(String(value));

const asList: Reader = (value, type) =>
  (value as DuckDBListValue | DuckDBArrayValue).items
    .map((item) => read(item, "valueType" in type ? type.valueType : type));

/** The readers that give the values of DuckDB's Python client. */
const READERS: Partial<Record<Id, Reader>> = {
  [Id.FLOAT]: asFloat,
  [Id.DOUBLE]: asFloat,
  [Id.DECIMAL]: (value) => tagged("decimal", String(value)),
  [Id.DATE](value) {
    const { isFinite, days } = value as DuckDBDateValue;
    return dateData(isFinite ? String(value) : days < 0 ? "-infinity" : "infinity");
  },
  [Id.TIME]: asTime,
  [Id.TIME_NS]: asTime,
  [Id.TIME_TZ]: asTime,
  [Id.TIMESTAMP]: asTimestamp,
  [Id.TIMESTAMP_S]: asTimestamp,
  [Id.TIMESTAMP_MS]: asTimestamp,
  [Id.TIMESTAMP_NS]: asTimestamp,
  [Id.TIMESTAMP_TZ](value) {
    const { micros, isFinite } = value as DuckDBTimestampTZValue;
    return timestampData(`${new DuckDBTimestampValue(micros)}${isFinite ? "+00" : ""}`, "+00:00");
  },
  [Id.INTERVAL](value) {
    const { months, days, micros } = value as DuckDBIntervalValue;
    return durationData(months * 30 + days, micros);
  },
  [Id.LIST]: asList,
  [Id.ARRAY]: asList,
  [Id.STRUCT](value, type) {
    if (type.typeId !== Id.STRUCT) return String(value);
    const { entries } = value as DuckDBStructValue;
    return mappingData(
      type.entryNames.map((name, at) => [name, read(entries[name], type.entryTypes[at])]),
    );
  },
  [Id.MAP](value, type) {
    if (type.typeId !== Id.MAP) return String(value);
    return mappingData((value as DuckDBMapValue).entries
      .map((entry) => [read(entry.key, type.keyType), read(entry.value, type.valueType)]));
  },
  [Id.UNION](value, type) {
    if (type.typeId !== Id.UNION) return String(value);
    const member = value as DuckDBUnionValue;
    return read(member.value, type.memberTypeForTag(member.tag));
  },
};

function read(value: DuckDBValue, type: DuckDBType): Data {
  if (value === null) return null;
  const reader = READERS[type.typeId];
  if (reader) return reader(value, type);
  if (typeof value === "bigint") return intData(value);
  return typeof value === "object" ? String(value) : value;
}

/** Returns the cells of a row. */
export function readRow(row: DuckDBValue[], types: DuckDBType[]): Data[] {
  return row.map((value, column) => read(value, types[column]));
}

/** Returns a binding. Dates and decimals go as text, which DuckDB casts to what is needed. */
export function boundValue(data: Data): DuckDBValue {
  if (typeof data === "number") {
    return Number.isInteger(data) && data !== (data | 0) ? BigInt(data) : data;
  }
  if (typeof data !== "object" || data === null) return data;
  if (Array.isArray(data)) return listValue(data.map(boundValue));
  if (!isTagged(data) || data.$py === "dict") return toJson(data);
  return data.$py === "int" ? BigInt(data.value) : data.value;
}
