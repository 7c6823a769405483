export { closest, didYouMean } from "./did_you_mean.ts";
export { formatError, formatPlace } from "./format_error.ts";
export { hiddenCharacterIn } from "./hidden_character.ts";
export { type Place, placeAt, placesIn } from "./place.ts";
export {
  type CallFrame,
  type ErrorDetails,
  type ErrorKind,
  type ErrorReport,
  type QueryPosition,
  reportOf,
  SluiceError,
} from "./sluice_error.ts";
