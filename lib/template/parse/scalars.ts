import { Scalar } from '../data/data';

/**
 * An unquoted scalar that CloudFormation doesn't deploy as it was typed, or that JavaScript can't hold as typed.
 * What to emit for it depends on what its place expects, which a later stage knows.
 */
export class Spelling {
  constructor(
    readonly kind: 'boolean' | 'integer' | 'long-integer' | 'leading-zero' | 'float' | 'infinite',
    /** As typed. */
    readonly text: string,
    readonly value: Scalar,
    /** As the service writes it where text is expected. */
    readonly deployed: string,
  ) {}
}

const WORDS = new Map<string, boolean | null>([['~', null]]);
for (const [word, value] of Object.entries({
  true: true,
  yes: true,
  on: true,
  false: false,
  no: false,
  off: false,
  null: null,
})) {
  for (const form of [word, word.charAt(0).toUpperCase() + word.slice(1), word.toUpperCase()]) WORDS.set(form, value);
}

const LEADING_ZERO = /^(0\d{11}|[-+]?0[0-7]*[89]\d*)$/;
const INTEGER = /^[-+]?(0|[1-9][\d_]*|0_*[0-7][0-7_]*|0x_*[\da-fA-F][\da-fA-F_]*|0b_*[01][01_]*)$/;
const BASE_60 = /^[-+]?[1-9][\d_]*(:[0-5]?\d)+$/;
const FLOAT = /^[-+]?(\d[\d_]*(\.[\d_]*)?[eE][-+]?\d+|\d[\d_]*\.[\d_]*|\.\d[\d_]*([eE][-+]?\d+)?)$/;
const INFINITE = /^([-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN))$/;

/** Types an unquoted scalar as CloudFormation does, which is neither stock YAML 1.1 nor 1.2. */
export function readPlainScalar(text: string): Scalar | Spelling | null {
  if (text === '') return null;
  const word = text.length <= 5 ? WORDS.get(text) : undefined;
  if (word === null) return null;
  if (word !== undefined) return text === String(word) ? word : new Spelling('boolean', text, word, String(word));
  if (!/^[-+.\d]/.test(text)) return text;
  if (text.includes('.')) return FLOAT.test(text) || INFINITE.test(text) ? readFloat(text) : text;
  if (LEADING_ZERO.test(text)) return new Spelling('leading-zero', text, text, serviceReading(text));
  if (INTEGER.test(text) || BASE_60.test(text)) return readInteger(text);
  return FLOAT.test(text) ? readFloat(text) : text;
}

function readFloat(text: string): number | Spelling {
  const value = Number(text.replaceAll('_', ''));
  if (!Number.isFinite(value)) return new Spelling('infinite', text, text, text);
  const deployed = floatText(value);
  return deployed === text && !Number.isInteger(value) ? value : new Spelling('float', text, value, deployed);
}

function readInteger(text: string): number | Spelling {
  if (text.length < 16 && String(Number(text)) === text) return Number(text);
  if (/^0[0-7]{1,15}$/.test(text)) return new Spelling('integer', text, parseInt(text, 8), String(parseInt(text, 8)));
  // Converting a huge literal is slow, and it can only stay text.
  if (text.length > 400) return new Spelling('long-integer', text, text, text);
  const digits = text.replace(/[-+_]/g, '').replace(/^0(?=\d)/, '0o');
  const magnitude = digits.split(':').reduce((sum, part) => sum * 60n + BigInt(part), 0n);
  const deployed = String(text.startsWith('-') ? -magnitude : magnitude);
  if (!Number.isSafeInteger(Number(deployed))) return new Spelling('long-integer', text, deployed, deployed);
  return deployed === text ? Number(text) : new Spelling('integer', text, Number(deployed), deployed);
}

function serviceReading(digits: string): string {
  return /[89]/.test(digits) ? floatText(Number(digits)) : String(parseInt(digits, 8));
}

/** The service prints floats as Java does. */
function floatText(value: number): string {
  const size = Math.abs(value);
  const withPoint = (digits: string): string => (digits.includes('.') ? digits : `${digits}.0`);
  if (size === 0 || (size >= 1e-3 && size < 1e7)) return withPoint(String(value));
  const [mantissa = '', exponent = ''] = value.toExponential().split('e');
  return `${withPoint(mantissa)}E${Number(exponent)}`;
}
