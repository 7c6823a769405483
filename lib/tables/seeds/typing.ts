import { hiddenCharacterIn } from "../../errors/mod.ts";
import type { SeedColumn, SeedNotice } from "../seed_info.ts";
import type { ColumnSurvey } from "./column_survey.ts";
import { type Example, quoted, refusal } from "./refusal.ts";

/** What typing one column needs to know about the whole file. */
export interface SurveyedFile {
  path: string;
  surveys: readonly ColumnSurvey[];
  rowCount: number;
  /** Whether the delimiter was detected, so that dbt could not read the file at all. */
  detected: boolean;
  /** The first row's line, if that row has been reported as part of the header. */
  secondHeaderLine?: number;
  notify(name: SeedNotice["name"], line: number, message: string): void;
}

type Notation = SeedColumn["notation"];

/** Decides a column's type, or refuses the seed if that would take a guess. */
export function typeSeedColumn(name: string, survey: ColumnSurvey, file: SurveyedFile): SeedColumn {
  const notation = numberNotation(name, survey, file) ?? dateNotation(name, survey, file);
  const column = { name, maxPrecision: 0, maxLength: survey.maxLength, integerBits: 32 } as const;
  if (survey.declaredType !== undefined) {
    return { ...column, type: "text", ...notation && { notation } };
  }
  if (file.rowCount === 0) return { ...column, type: "integer" };
  const numbers = notation === "decimal-comma" ? survey.withComma : survey.withPoint;
  if (!numbers) {
    if (survey.otherType === "text") reportOddCell(name, survey, file);
    return { ...column, type: survey.otherType };
  }
  if (survey.leadingZero) {
    file.notify(
      "SeedLeadingZerosDropped",
      survey.leadingZero.line,
      `Column ${quoted(name)} is loaded as numbers, so the leading zeros of ` +
        `${
          quoted(survey.leadingZero.text)
        } are dropped; to keep them, give it a text type in "column_types"`,
    );
  }
  const { maxPrecision, integerBits } = numbers;
  return { ...column, type: "number", maxPrecision, integerBits, ...notation && { notation } };
}

/** What an odd cell may be, and the cure. */
const ODDITIES: [cell: RegExp, advice: string][] = [
  [/^[\u2010-\u2015\u2212\uff0d]\s*[\d.,$€£]/, 'its minus sign is not "-", so type that again'],
  [
    /^(?:(?:grand |sub-?)?totals?|sum(?:me)?|gesamt|итого|合计|合計)(?!\p{L})/iu,
    "if this is a total row, delete it",
  ],
  [
    /^(?:#?n\/?a|none|nil|[-–—?]+|#[A-Z/0]+[!?])$/i,
    "if the value is missing, leave the cell empty",
  ],
];

function reportOddCell(name: string, survey: ColumnSurvey, file: SurveyedFile): void {
  const odd = survey.oddCells?.verdict();
  if (!odd) return;
  const { type, first, count } = odd;
  const hidden = hiddenCharacterIn(first.text);
  const advice = first.line === file.secondHeaderLine
    ? undefined
    : ODDITIES.find(([cell]) => cell.test(first.text))?.[1] ??
      (hidden ? `it holds ${hidden.name}, so remove that` : "correct the cell");
  if (!advice) return;
  const others = count === 1 ? "the others" : `all but ${count - 1} of the others`;
  file.notify(
    "SeedAmbiguous",
    first.line,
    `${holds(name, first)}, and so is loaded as text although ${others} are ${type}s; ` +
      `${advice}, or give the column a type in "column_types"`,
  );
}

function holds(name: string, { text }: Example): string {
  return `Column ${quoted(name)} holds ${quoted(text)}`;
}

function showsDecimalComma(survey: ColumnSurvey): boolean {
  return Boolean(survey.withComma && survey.strayComma);
}

function showsDecimalPoint(survey: ColumnSurvey): boolean {
  return Boolean(survey.withPoint && survey.pointOnly);
}

function numberNotation(name: string, survey: ColumnSurvey, file: SurveyedFile): Notation {
  const { withPoint, withComma, strayComma, eitherWay } = survey;
  const commas = file.surveys.some(showsDecimalComma);
  const points = file.surveys.some(showsDecimalPoint);
  const example = strayComma ?? (commas && !points && withPoint ? eitherWay : undefined);
  if (withComma && example) {
    const message =
      `Read the numbers in column ${quoted(name)}, such as ${quoted(example.text)}, ` +
      "as having a decimal comma";
    file.notify("SeedLayoutAdjusted", example.line, message);
    return "decimal-comma";
  }
  if (!withPoint || survey.declaredType !== undefined) return undefined;
  const fix = "Write numbers with a decimal point and no separators, " +
    'or keep the cells as they are with a text type in "column_types".';
  if (strayComma) {
    const cause = `${holds(name, strayComma)}, whose comma does not separate thousands`;
    throw refusal(file.path, strayComma.line, cause, fix);
  }
  if (withComma && eitherWay?.text.includes(",") && file.detected && commas === points) {
    const cause = `${holds(name, eitherWay)}, whose comma may separate thousands or decimals`;
    throw refusal(file.path, eitherWay.line, cause, fix);
  }
}

function dateNotation(name: string, survey: ColumnSurvey, file: SurveyedFile): Notation {
  const { dayFirst, monthFirst, eitherOrder } = survey;
  const example = dayFirst ?? monthFirst ?? eitherOrder;
  if (!survey.watchesDates || !example) return undefined;
  if (survey.declaredType === undefined) {
    const cause = example === eitherOrder
      ? "may have the day or the month first"
      : "has the year last";
    const message = `${holds(name, example)}, which ${cause}, and is loaded as text; ` +
      "to load dates, write them as YYYY-MM-DD";
    file.notify(undefined, example.line, message);
    return undefined;
  }
  const fix = 'Write dates as YYYY-MM-DD, or give the column a text type in "column_types" ' +
    "and convert it in a model.";
  if (dayFirst && monthFirst) {
    const cause = `${holds(name, dayFirst)} with the day first, but on line ${monthFirst.line} ` +
      `${quoted(monthFirst.text)} with the month first`;
    throw refusal(file.path, dayFirst.line, cause, fix);
  }
  // A column that does not tell follows the file's other dates, if those agree.
  const witnesses = dayFirst ?? monthFirst
    ? [survey]
    : file.surveys.filter((one) => one.watchesDates);
  const isDayFirst = witnesses.some((one) => one.dayFirst);
  if (isDayFirst === witnesses.some((one) => one.monthFirst)) {
    const message = `${holds(name, example)}, which may have the day or the month first, ` +
      `and is left for the database to read. ${fix}`;
    file.notify("SeedAmbiguous", example.line, message);
    return undefined;
  }
  const message = `Read the dates in column ${quoted(name)}, such as ${quoted(example.text)}, ` +
    `as having the ${isDayFirst ? "day" : "month"} first`;
  file.notify(isDayFirst ? "SeedLayoutAdjusted" : undefined, example.line, message);
  return isDayFirst ? "day-first" : "month-first";
}
