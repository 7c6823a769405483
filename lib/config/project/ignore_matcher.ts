import { posix } from "node:path";
import type { Project } from "./project.ts";

/** Tells whether .dbtignore excludes a path, given relative to its own project's folder. */
export type IgnoreMatcher = (path: string) => boolean;

/** Returns a project's matcher. The library behind it is loaded only if there are patterns. */
export async function ignoreMatcher({ ignore }: Pick<Project, "ignore">): Promise<IgnoreMatcher> {
  if (!ignore || !/^[^#\s]/m.test(ignore)) return () => false;
  const { default: createRules } = await import("ignore");
  // Unlike git, dbt lets a later "!file" bring a file back from an excluded folder.
  const rules = ignore.split("\n").filter((line) => /^[^#]/.test(line)).reverse().map((line) => ({
    excludes: line[0] !== "!",
    pattern: createRules({ ignorecase: false, allowRelativePaths: true })
      .add(line.replace(/^!/, "")),
  }));
  return (path) => {
    const normal = posix.normalize(path);
    return rules.find(({ pattern }) => pattern.ignores(normal))?.excludes ?? false;
  };
}
