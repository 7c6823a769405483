import { StrEnum, strEnum, toValue } from "../../python/mod.ts";
import type { Convert } from "./data_object.ts";

function converting(member: (text: string) => StrEnum): Convert {
  return (data) => typeof data === "string" ? member(data) : toValue(data);
}

/** Returns a conversion to the members of an enum that are named in PascalCase, or by `names`. */
export function members(className: string, names?: Record<string, string>): Convert {
  return converting(strEnum(className, names));
}

/** Returns a conversion to the members of an enum that are named as their values are. */
export function lowerCaseMembers(className: string): Convert {
  return converting((text) => new StrEnum(className, text, text));
}

/** The config keys whose values are enums, for each kind of node that has them. */
export function configEnums(resourceType: string): Readonly<Record<string, Convert>> {
  return {
    ...resourceType !== "test" &&
      { on_configuration_change: members("OnConfigurationChangeOption") },
    ...resourceType === "model" && { access: members("AccessType") },
    ...resourceType === "function" &&
      { type: members("FunctionType"), volatility: members("FunctionVolatility") },
  };
}
