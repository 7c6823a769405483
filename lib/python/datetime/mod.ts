export { PyDate, PyDateTime, PyTime } from "./civil.ts";
export { daysInMonth } from "./calendar.ts";
export { DATE_CLASS, DATETIME_CLASS, TIME_CLASS, TZINFO_CLASS } from "./classes.ts";
export { PYTZ } from "./pytz.ts";
export { PyTimeDelta, TIMEDELTA_CLASS } from "./timedelta.ts";
