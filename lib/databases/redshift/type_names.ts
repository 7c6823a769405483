/** What Redshift's Python driver calls each type, by OID. */
const NAMES: Readonly<Record<number, string>> = {
  16: "BOOLEAN",
  17: "BYTES",
  18: "CHAR",
  19: "NAME",
  20: "BIGINT",
  21: "SMALLINT",
  23: "INTEGER",
  25: "TEXT",
  26: "OID",
  700: "REAL",
  701: "FLOAT",
  705: "UNKNOWN",
  1042: "BPCHAR",
  1043: "STRING",
  1082: "DATE",
  1083: "TIME",
  1114: "TIMESTAMP",
  1184: "TIMESTAMPTZ",
  1186: "INTERVAL",
  1188: "INTERVALY2M",
  1190: "INTERVALD2S",
  1266: "TIMETZ",
  1700: "NUMERIC",
  3000: "GEOMETRY",
  3001: "GEOGRAPHY",
  3999: "GEOMETRYHEX",
  4000: "SUPER",
  6551: "VARBYTE",
};

/** Returns the name under which contracts compare a type. */
export function typeName(oid: number): string | undefined {
  return NAMES[oid];
}
