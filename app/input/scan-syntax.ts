import { LineCounter, isScalar, parseDocument, visit, type Document, type ErrorCode } from 'yaml';
import { InputError, messageOf, type Warn } from '../../shared/text/errors.js';
import { quote } from '../../shared/text/suggest.js';
import { asYaml, checkCommas } from './scan-habits.js';

/** The YAML parser's time goes with the tokens, and this many keep a refusal within a second. */
const MAX_YAML_TOKENS = 50_000;
/** A comment line, a word or a number, a sign of punctuation, or a line end. */
const YAML_TOKEN = /^ *#.*|[^\s,:[\]{}]+|\S|\n/gm;
const MAX_ALIASES = 1000;

const CURES: Partial<Record<ErrorCode, string>> = {
  MULTIPLE_DOCS: 'a second document starts here. Keep one scan in a file.',
  RESOURCE_EXHAUSTION: 'the brackets are nested too deeply.',
};

/** The data in the text of a scan file. What is not strict JSON is read as YAML. */
export function parseScanText(text: string, warn: Warn): unknown {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    if (!hasTooManyTokens(text)) return parseYaml(text, warn);
    if (/^\s*\{/.test(text)) throw new InputError(`bad JSON: ${firstLine(error)}`);
    throw new InputError(
      `YAML is limited to ${MAX_YAML_TOKENS} tokens, and a listed value takes two or three. ` +
        'Use ranges, or write it as JSON.',
    );
  }
  checkJsonKeys(text);
  return data;
}

function hasTooManyTokens(text: string): boolean {
  const tokens = text.matchAll(YAML_TOKEN);
  for (let count = 0; count <= MAX_YAML_TOKENS; count++) if (tokens.next().done) return false;
  return true;
}

function parseYaml(text: string, warn: Warn): unknown {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const yaml = asYaml(text, warn);
  const document = parseDocument(yaml, {
    // Every scalar stays text, so a case named 1.10 keeps its name and numbers have one parser.
    schema: 'failsafe',
    merge: true,
    // The parser's own check takes quadratic time.
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
    lineCounter,
  });
  const error = document.errors.at(0);
  if (error) {
    const cause = CURES[error.code] ?? `bad YAML: ${firstLine(error)}.`;
    throw new InputError(`line ${lineAt(error.pos[0])}: ${cause}`);
  }
  if (document.contents === null) throw new InputError('the file is empty but for comments.');
  try {
    checkCommas(document, yaml, lineAt);
    checkYamlKeys(document, lineAt);
    return document.toJS({ maxAliasCount: MAX_ALIASES });
  } catch (failure) {
    if (failure instanceof InputError) throw failure;
    throw new InputError(`bad YAML: ${firstLine(failure)}.`);
  }
}

function checkYamlKeys(document: Document, lineAt: (offset: number) => number): void {
  visit(document, {
    Map(_, map) {
      const seen = new Set<unknown>();
      for (const key of map.items.map((pair) => pair.key).filter(isScalar)) {
        if (seen.has(key.value)) throw repeatedKey(key.value, lineAt(key.range?.[0] ?? 0));
        seen.add(key.value);
      }
    },
  });
}

/** JSON.parse keeps the last of two equal keys and says nothing. */
function checkJsonKeys(json: string): void {
  const open: Set<string>[] = [];
  for (const match of json.matchAll(/[{}]|"([^"\\]*(?:\\.[^"\\]*)*)"(?:\s*:)?/g)) {
    const [token, key] = match;
    if (token === '{') open.push(new Set());
    else if (token === '}') open.pop();
    else if (token.endsWith(':')) {
      const seen = open[open.length - 1];
      if (seen.has(key)) throw repeatedKey(key, json.slice(0, match.index).split('\n').length);
      seen.add(key);
    }
  }
}

function repeatedKey(key: unknown, line: number): InputError {
  return new InputError(`line ${line}: the key ${quote(key)} is given twice. Remove one.`);
}

/** Parsers quote the file in their messages, at any length and with any character. */
function firstLine(error: unknown): string {
  return messageOf(error)
    .split(/\p{Cc}/u, 1)[0]
    .slice(0, 160);
}
