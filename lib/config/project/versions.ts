import { type Place, SluiceError } from "../../errors/mod.ts";

/** A version as dbt writes it: semantic, except that "1.0.0b1" needs no hyphen. */
export interface Version {
  numbers: number[];
  prerelease: string[];
}

/** One bound on a version, such as ">=1.0.0". */
export interface Requirement {
  text: string;
  operator: keyof typeof OPERATORS;
  version: Version;
}

const OPERATORS = {
  "=": (order: number): boolean => order === 0,
  ">": (order: number): boolean => order > 0,
  ">=": (order: number): boolean => order >= 0,
  "<": (order: number): boolean => order < 0,
  "<=": (order: number): boolean => order <= 0,
};

const VERSION = /^(\d+)\.(\d+)\.(\d+)(?:-?([\dA-Za-z-]+(?:\.[\dA-Za-z-]+)*))?(?:\+[\dA-Za-z.-]*)?$/;

/** Reads a version, or gives `undefined`. */
export function parseVersion(text: string): Version | undefined {
  const parts = VERSION.exec(text);
  if (!parts) return undefined;
  return { numbers: parts.slice(1, 4).map(Number), prerelease: parts[4]?.split(".") ?? [] };
}

/** Reads a bound. One with no operator asks for exactly that version. */
export function parseRequirement(text: string, place?: () => Place): Requirement {
  const [, operator = "=", rest] = /^\s*([<>]=?|=)?\s*(.*?)\s*$/s.exec(text) ?? [];
  const version = parseVersion(rest);
  if (version) return { text: text.trim(), operator: operator as Requirement["operator"], version };
  throw new SluiceError("Parsing", `"${text}" is not a version`, {
    place: place?.(),
    hint: 'Give three numbers, as in "1.2.0", or a range, as in [">=1.2.0", "<2.0.0"].',
  });
}

/** Tells whether the version comes ahead of a release. */
export function isPrerelease(version: Version): boolean {
  return version.prerelease.length > 0;
}

/** Orders versions from old to new. */
export function compareVersions(a: Version, b: Version): number {
  return compareParts(a.numbers, b.numbers) ||
    Number(isPrerelease(b)) - Number(isPrerelease(a)) ||
    compareParts(a.prerelease, b.prerelease);
}

/** Tells whether the version is within every bound. As in dbt, "<2.0.0" excludes "2.0.0-b1". */
export function satisfies(version: Version, requirements: readonly Requirement[]): boolean {
  return requirements.every(({ operator, version: bound }) => {
    const compared = operator === "<" && !isPrerelease(bound)
      ? { ...version, prerelease: [] }
      : version;
    return OPERATORS[operator](compareVersions(compared, bound));
  });
}

function compareParts(a: (string | number)[], b: (string | number)[]): number {
  for (let at = 0; at < Math.min(a.length, b.length); at++) {
    const [left, right] = [a[at], b[at]];
    const [leftIsNumber, rightIsNumber] = [left, right].map((part) => /^\d+$/.test(String(part)));
    const order = leftIsNumber && rightIsNumber
      ? Number(left) - Number(right)
      : Number(rightIsNumber) - Number(leftIsNumber) || Number(left > right) - Number(left < right);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}
