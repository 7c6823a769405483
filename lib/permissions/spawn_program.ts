const LOADER_VARIABLE = /\b(?:DY)?LD_\w+/g;

/**
 * Starts a program. A grant for that program alone does not cover variables that load other code
 * into it, so then it goes without them.
 */
export function spawnProgram(command: string, options: Deno.CommandOptions): Deno.ChildProcess {
  try {
    return new Deno.Command(command, options).spawn();
  } catch (thrown) {
    // The refusal is the only list of them that needs no further grant.
    const named = thrown instanceof Deno.errors.NotCapable && thrown.message.match(LOADER_VARIABLE);
    if (!named || named.every((name) => options.env?.[name] === "")) throw thrown;
    const emptied = Object.fromEntries(named.map((name) => [name, ""]));
    return spawnProgram(command, { ...options, env: { ...options.env, ...emptied } });
  }
}
