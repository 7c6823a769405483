import type { NameUses } from "../analysis/scoping.ts";
import type { Program } from "./program.ts";

/** A template's variable as a JavaScript variable, which is `undefined` until it has a value. */
export interface Variable {
  identifier: string;
  /** What reading it gives while it has no value. A `bound` one always has one. */
  fallback: "scope" | "undefined" | "bound";
  /** Whether the template gives it a value anywhere. */
  assigned: boolean;
  /** The variable of an outer frame that it starts as a copy of. */
  copies?: Variable;
}

/**
 * The variables of one scope. As in Jinja they are settled before the scope runs: assigning to an
 * outer name makes a copy, and a name that is first met in an assignment hides the context's.
 */
export class Frame implements NameUses {
  readonly #variables = new Map<string, Variable>();

  constructor(private readonly program: Program, readonly parent?: Frame) {}

  find(name: string): Variable | undefined {
    return this.#variables.get(name) ?? this.parent?.find(name);
  }

  read(name: string): void {
    if (!this.find(name)) this.#define(name, { fallback: "scope", assigned: false });
  }

  assign(name: string, always: boolean): void {
    const own = this.#variables.get(name);
    if (own) {
      own.assigned = true;
      return;
    }
    const copies = this.parent?.find(name);
    const fallback = copies?.fallback ?? (always ? "undefined" : "scope");
    this.#define(name, { fallback, assigned: true, copies });
  }

  /** Defines a parameter or a loop variable. */
  bind(name: string): Variable {
    return this.#define(name, { fallback: "bound", assigned: true });
  }

  #define(name: string, { fallback, assigned, copies }: Omit<Variable, "identifier">): Variable {
    const variable = { identifier: this.program.identifier(), fallback, assigned, copies };
    this.#variables.set(name, variable);
    return variable;
  }

  /** Returns the code that opens the scope. */
  declarations(): string {
    let code = "";
    for (const { identifier, copies } of this.#variables.values()) {
      code += copies ? `let ${identifier}=${copies.identifier};` : `let ${identifier};`;
    }
    return code;
  }
}

/** Where in a template code is being generated. */
export interface Position {
  program: Program;
  frame: Frame;
  /** The scratch variables of the enclosing JavaScript function. */
  temporaries: string[];
  /** The variable that collects output. */
  output: string;
  /** In a native render, the variable that holds its `NativeOutput`. */
  native?: string;
  /** Inside `autoescape`, the variable that says whether it is on. */
  escaping?: string;
  inLoop: boolean;
  /** Whether the enclosing JavaScript function is a macro's, so that `return()` can return. */
  inMacro: boolean;
  /** Under a condition, where an unknown filter or test is an error only if it is reached. */
  conditional: boolean;
}

/** Returns a scratch variable. */
export function temporary({ program, temporaries }: Position): string {
  const identifier = program.identifier();
  temporaries.push(identifier);
  return identifier;
}
