import type { Method } from "./method.ts";
import { wildcard } from "./wildcard.ts";

/** Selects by name, or by a dotted prefix of the folders, with or without the package first. */
export const matchFqn: Method = ({ value }) => {
  const parts = value.split(".");
  const wildAt = parts.findIndex((part) => /[*?[\]]/.test(part));
  const exact = wildAt === -1 ? parts : parts.slice(0, wildAt);
  const matchesRest = wildAt === -1 ? undefined : wildcard(parts.slice(wildAt).join("."));
  const versionedName = parts.slice(-2).join("_");

  function matchesFolders(segments: readonly string[], from: number): boolean {
    if (segments.length - from < parts.length) return false;
    if (!exact.every((part, index) => segments[from + index] === part)) return false;
    return !matchesRest || matchesRest(segments.slice(from + exact.length).join("."));
  }

  return (member) => {
    if (member.resource_type === "source") return false;
    const { fqn } = member;
    const versioned = member.resource_type === "model" && member.version !== null;
    const name = fqn[fqn.length - (versioned ? 2 : 1)];
    if (name === value || (versioned && `${name}_${fqn.at(-1)}` === versionedName)) return true;
    if (parts.length === 1 && matchesRest?.(name)) return true;
    // A dot in a name separates like a folder.
    const segments = fqn.some((part) => part.includes(".")) ? fqn.join(".").split(".") : fqn;
    return matchesFolders(segments, 0) || matchesFolders(segments, 1);
  };
};
