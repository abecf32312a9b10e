/**
 * An apostrophe keeps a spreadsheet from running a case name or rewriting it. Every other reader
 * sees the apostrophe too, so names that come to no harm go without: `a-1`, `10 mpi2` and `1.75`.
 */
const MONTH =
  '(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|' +
  'sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)';

const FORMULA = /^[-=+@]/;
/** 007, 1.10, 1e5, 1-2, 3/4, 12:30, 50%, (1) and 2013-04-12T10:00. */
const NUMBER_OR_DATE = /^[$€£(]?[.,]?\d(?:[\d\s.,:/+-]|[et](?=[-+]?\d))*(?:[%)]|[ap]m)?$/i;
const NAMED_DATE = new RegExp(String.raw`^(?=.*\d)[\d\s./-]*${MONTH}[\d\s.,/-]*$`, 'i');
const TRUTH_VALUE = /^(?:true|false)$/i;
/** A number that a spreadsheet shows as it was written. */
const SHOWN_AS_WRITTEN = /^(?:0|[1-9]\d{0,5})(?:\.\d{0,3}[1-9])?$/;

export function guardName(name: string): string {
  return needsGuard(name) ? `'${name}` : name;
}

export function unguardName(cell: string): string {
  return cell.startsWith("'") && needsGuard(cell.slice(1)) ? cell.slice(1) : cell;
}

/** A name's own apostrophe is guarded too, so that a reader can always take the first one off. */
function needsGuard(name: string): boolean {
  if (name.startsWith("'")) return true;
  if (SHOWN_AS_WRITTEN.test(name)) return false;
  return [FORMULA, NUMBER_OR_DATE, NAMED_DATE, TRUTH_VALUE].some((form) => form.test(name));
}
