/** A failure that the user can act on. Its message names the cause and the cure. */
export class LandauError extends Error {
  override readonly name: string = 'LandauError';
}

/** Bad input, found before any work was done. The command line exits 2. */
export class InputError extends LandauError {
  override readonly name: string = 'InputError';
}

/** Called with a sentence about input that was ignored or skipped, or that disagrees with other input. */
export type Warn = (message: string) => void;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's name for a failure, such as `ENOENT`, if it has one. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}
