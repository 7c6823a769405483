import type { DataRecord } from "../../python/mod.ts";
import type { Dialect } from "./dialect.ts";
import type { Driver } from "./driver.ts";

/** Macro files that belong to an adapter. */
export interface MacroPackage {
  /** Its name, such as `dbt_sqlite`. */
  package: string;
  /** The text of each file, by its path in the package. */
  files: Record<string, string>;
}

/** Support for one kind of database. Loading it must not load the database's client library. */
export interface Adapter {
  /** The dialect before a profile is known. Templates use `ConfiguredAdapter.dialect`. */
  dialect: Dialect;
  /** Its own macros first, then those that it inherits. */
  macros: MacroPackage[];
  /** Whether it has been run against an emulator only, which every command then says. */
  preview?: boolean;
  /** What `init` writes and asks, in the format of a project's profile_template.yml. */
  profileTemplate?: DataRecord;
  /** Checks one rendered output of a profile. Its relative paths start from `folder`. */
  configure(output: DataRecord, folder: string): ConfiguredAdapter;
}

/** What connecting needs, in the terms of Deno's `--allow-*` flags. */
export interface Permissions {
  /** Each as `host:port`. */
  net: string[];
  /** Whether it loads native code. */
  ffi: boolean;
  /** Absolute paths. */
  read: string[];
  /** Absolute paths. */
  write: string[];
  /** Names, which may end in `*`. */
  env: string[];
}

/** The grants that a database running outside Deno's checks must hold itself to. */
export interface Confinement {
  /** Absolute paths, or `true` for all. */
  read: string[] | true;
  /** Absolute paths, or `true` for all. */
  write: string[] | true;
  /** Each as `host` or `host:port`, or `true` for all. */
  net: string[] | true;
}

/** What a driver that starts a program learns of the command that it serves. */
export interface RunContext {
  /** Whether the command builds a model that is written in Python. */
  hasPythonModels: boolean;
  /** Reads one of the user's own variables. No file of a project can set it. */
  setting(name: string): string | undefined;
  /** Returns the command's environment variables, as far as they may be listed. */
  variables(): Record<string, string>;
  /** Returns those of the project's .env, which must not decide how a program starts. */
  fileVariables(): Record<string, string>;
  /** Logs a line of Sluice's own. */
  note(message: string): void;
  /** Shows a line that the project's code printed. */
  print(line: string): void;
}

/** An adapter together with one target's settings. */
export interface ConfiguredAdapter {
  /** The dialect, with what the profile changes in it. */
  dialect: Dialect;
  /** The adapter's part of the `target` variable. It holds no secrets. */
  target: DataRecord;
  /** Where nodes are built by default. It is `null` where there are only schemas. */
  database: string | null;
  /** The default schema. */
  schema: string;
  /** Texts to keep out of logs and errors. */
  secrets: string[];
  /** What the user must grant before `connect` is called. */
  permissions: Permissions;
  /** Returns the programs that `connect` is sure to start, for `debug --permissions`. */
  programs?(run: RunContext): string[];
  /** Loads the client library and opens the database. `tell` shows the user a line. */
  connect(
    confinement?: Confinement,
    tell?: (message: string) => void,
    run?: RunContext,
  ): Promise<Driver>;
}
