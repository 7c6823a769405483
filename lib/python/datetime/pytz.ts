import { didYouMean } from "../../errors/mod.ts";
import { expectInt, expectString } from "../expect.ts";
import { functionTable, Namespace } from "../function.ts";
import { PyObject, type Value, valueError } from "../object.ts";
import { itemAt, sliceItems } from "../slices.ts";
import { FixedOffset, NamedZone, type TzInfo } from "./tzinfo.ts";
import { BEFORE_ALL_RULES, knownZone } from "./zone_rules.ts";

function timezone(value: Value): TzInfo {
  const name = expectString(value, "The name of a time zone");
  if (name.toUpperCase() === "UTC") return new FixedOffset(0);
  const zone = knownZone(name);
  // Until it localizes a time, a pytz zone stands at its earliest offset.
  if (zone) return new NamedZone(zone, BEFORE_ALL_RULES);
  throw valueError(
    `Unknown time zone "${name}"`,
    didYouMean(name, Intl.supportedValuesOf("timeZone")),
  );
}

/** The runtime lists only canonical zones, but `in` also finds aliases such as "US/Eastern". */
class ZoneList extends PyObject {
  readonly typeName = "list";

  override iterate(): string[] {
    return [...new Set([...Intl.supportedValuesOf("timeZone"), "UTC"])].sort();
  }

  override length(): number {
    return this.iterate().length;
  }

  override getItem(key: Value): Value | undefined {
    return itemAt(this.iterate(), key);
  }

  override slice(start: Value, stop: Value, step: Value): Value {
    return sliceItems(this.iterate(), start, stop, step);
  }

  override contains(item: Value): boolean {
    return typeof item === "string" && knownZone(item) === item;
  }
}

/** A look-up by ISO 3166 country code, which pytz lets one index or call. */
class CountryTable extends PyObject {
  readonly typeName = "dict";

  constructor(private readonly find: (code: string) => Value | undefined) {
    super();
  }

  override getItem(code: Value): Value | undefined {
    const valid = typeof code === "string" && /^[a-z]{2}$/i.test(code);
    return valid ? this.find(code.toUpperCase()) : undefined;
  }

  override contains(code: Value): boolean {
    return this.getItem(code) !== undefined;
  }

  override call([code]: Value[]): Value {
    const found = this.getItem(code);
    if (found === undefined) throw valueError(`"${code}" is not a country code`);
    return found;
  }
}

function zonesOfCountry(code: string): string[] | undefined {
  const zones = new Intl.Locale(`und-${code}`).getTimeZones();
  return zones?.length ? zones : undefined;
}

function nameOfCountry(code: string): string | undefined {
  return new Intl.DisplayNames("en", { type: "region", fallback: "none" }).of(code);
}

/** `modules.pytz`. */
export const PYTZ: Namespace = new Namespace("module", {
  ...functionTable({
    "timezone(zone)": timezone,
    "FixedOffset(offset)": (minutes: Value) =>
      new FixedOffset(60 * expectInt(minutes, "The offset in minutes")),
  }),
  utc: new FixedOffset(0),
  all_timezones: new ZoneList(),
  all_timezones_set: new ZoneList(),
  common_timezones: new ZoneList(),
  common_timezones_set: new ZoneList(),
  country_timezones: new CountryTable(zonesOfCountry),
  country_names: new CountryTable(nameOfCountry),
});
