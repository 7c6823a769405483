import { statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join, resolve } from "node:path";
import process from "node:process";
import { foldersUp } from "./project_folder.ts";

const IS_WINDOWS = process.platform === "win32";
const ENDINGS = IS_WINDOWS ? [".exe", ".cmd"] : [""];
const SCRIPTS = IS_WINDOWS ? "Scripts" : "bin";
const LOCAL_FOLDERS = [join(".venv", SCRIPTS), join("venv", SCRIPTS), join("node_modules", ".bin")];

/** Finds Sluice: where the `setting` says, or else in the project's environments or on the PATH. */
export function findProgram(setting: string, project: string, top: string): string | undefined {
  const folders = [
    ...foldersUp(project, top).flatMap((folder) => LOCAL_FOLDERS.map((it) => join(folder, it))),
    ...(process.env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder)),
  ];
  const stems = /[\\/]/.test(setting)
    ? [resolve(top, setting.replace(/^~(?=[\\/])/, () => homedir()))]
    : folders.map((folder) => join(folder, setting || "sluice"));
  const endings = /\.(exe|cmd)$/i.test(setting) ? [""] : ENDINGS;
  return stems.flatMap((stem) => endings.map((ending) => stem + ending)).find(isFile);
}

/** Windows runs npm's scripts only through its shell, for which each word has to be quoted. */
export function commandLine(
  program: string,
  args: string[],
): { command: string; args: string[]; shell: boolean } {
  if (!IS_WINDOWS || !/\.cmd$/i.test(program)) return { command: program, args, shell: false };
  const unsafe = args.find((word) => /["%!\r\n]/.test(word));
  if (unsafe) {
    throw new Error(`Cannot pass ${unsafe} to a .cmd file. Install Sluice's wheel instead.`);
  }
  return { command: `"${program}"`, args: args.map((word) => `"${word}"`), shell: true };
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
