import { type Context, createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Project } from "./project.ts";

/** Hands the project to every component. */
export const ProjectContext: Context<Project | undefined> = createContext<Project | undefined>(
  undefined,
);

/** Returns the project that the site is about. */
export function useProject(): Project {
  return useContext(ProjectContext)!;
}
