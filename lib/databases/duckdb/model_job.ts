/** What the template half asks a connection to run for a Python model. */
export type ModelJob = {
  /** The model's own code, then `dbtObj` and `materialize`. */
  code: string;
  /** How many lines of it are the model's own. */
  ownLines: number;
  name: string;
  /** The model's file. */
  path: string;
};
