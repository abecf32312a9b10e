/** Ends the process once its log is written: a dial to a silent host would keep it for minutes. */
export function exitWhenLogged(): void {
  process.stderr.write('', () => process.exit());
}
