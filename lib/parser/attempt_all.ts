import { type ErrorReport, SluiceError } from "../errors/mod.ts";

const MAX_ERRORS = 20;

/** Does `work` for every item, and then throws one error with all that went wrong. */
export function attemptAll<Item>(items: readonly Item[], work: (item: Item) => void): void {
  const reports: ErrorReport[] = [];
  for (const item of items) {
    try {
      work(item);
    } catch (thrown) {
      if (!(thrown instanceof SluiceError)) throw thrown;
      // A fault in a macro or in dbt_project.yml fails every node that uses it in the same way.
      const { report } = thrown;
      const isSame = ({ message, hint }: ErrorReport) =>
        message === report.message && hint === report.hint;
      if (!reports.some(isSame) && reports.push(report) >= MAX_ERRORS) break;
    }
  }
  if (reports.length > 0) throw SluiceError.all(reports);
}
