import { isUcumCode, memoize } from './ucum.js';
import { AMBIGUOUS, EXACT_SPELLINGS, SI_NAMES, SI_PREFIXES, SPELLINGS } from './unit-spellings.js';

/**
 * The symbols that are taken as UCUM reads them: its own units, and the prefixed units that engineers use. UCUM puts
 * any prefix on any unit, so it reads many abbreviations as something else: `mph` as a milliphot, `ma` as a milliyear.
 */
const UCUM_SYMBOL = new RegExp(
  '^(?:' +
    [
      '(?:[TGMkhdcmunpf]|da)?(?:m|g|s|A|K|mol|cd|rad|sr|Hz|N|Pa|J|W|C|V|F|Ohm|S|Wb|T|H|lm|lx|Bq|Gy|Sv|l|L)',
      '[GMkdcmun]?(?:bar|eV|gf|cal|Torr|Ci|tex|Oe|St|kat|eq|osm|U|dyn|erg|mho|Np|REM|Bd|deg|gon)',
      '(?:[kMGT]|[KMGT]i)?(?:bit|By)',
      '[cm]?P|d?B|mR|mG|h?ar',
      'Cel|min|h|d|wk|mo|a|t|u|AU|atm|att|Ao|G|b|Mx|Gb|Bi|Ky|sb|Lmb|circ|sph',
    ].join('|') +
    ')$',
);
const HARDNESS = /^(?:HR[A-HK]|HR(?:15|30|45)[NT]|H[VK](?:\d+(?:\.\d+)?)?|HB)$/;
const TEMPERATURE_STEPS = new Map([
  ['Cel', 'K'],
  ['[degF]', '[degR]'],
]);

/** The UCUM code for a code or a common spelling. Undefined for a unit that is unknown or ambiguous. */
export const ucumCode = memoize((spelling): string | undefined => {
  const text = tidied(spelling);
  const code = wholeUnit(text) ?? compoundUnit(text);
  return code !== undefined && isUcumCode(code) ? code : undefined;
});

/** Says why a spelling is refused, and what to write instead. */
export function whyNotAUnit(spelling: string): string {
  const advice = tidied(spelling)
    .split(/[^A-Za-z]+/)
    .map((term) => AMBIGUOUS.get(term))
    .find(Boolean);
  return advice
    ? `'${spelling}' is ambiguous as a unit: write ${advice}`
    : `'${spelling}' is not a known unit: give a UCUM code such as mm, [in_i] or Cel`;
}

function tidied(spelling: string): string {
  return spelling
    .replace(/[º˚]/g, '°')
    .replaceAll('″', '"')
    .normalize('NFKC')
    .replaceAll('−', '-')
    .replaceAll('μ', 'u')
    .replaceAll('Ω', 'Ohm')
    .replace(/[·⋅×]/g, '.')
    .trim()
    .replace(/^\.+|\.+$/g, '');
}

/** The code for a spelling that is one name, even if it has several words: `ft-lb`, `Shore A`, `MILLI METRE`. */
function wholeUnit(text: string): string | undefined {
  if (text === 'C') return 'Cel';
  if (text === 'F') return '[degF]';
  const scale = text
    .toUpperCase()
    .replace(/[\s_-]/g, '')
    .replace(/^(HBW|BHN)$/, 'HB')
    .replace(/^ROCKWELL/, 'HR');
  if (HARDNESS.test(scale)) return `{${scale}}`;
  const [, shore] = /^SH(?:ORE)?(A|D|00)$/.exec(scale) ?? [];
  if (shore) return `{Shore${shore}}`;
  if (/^(r|rev|revs)\/min$/i.test(text)) return '/min';
  if (/^lbs?\/in\^?2$/i.test(text)) return '[psi]';
  const words = text.split(/[\s_.,*-]+/);
  if (words.length === 1) return undefined;
  // Symbols that are written apart are factors: `m.m` is not `mm`, nor is `m in` a minute.
  const name = words.join('').toLowerCase();
  return name.length > 3 || name.startsWith('°') ? (siUnit(name) ?? multiWordUnit(name)) : undefined;
}

function multiWordUnit(name: string): string | undefined {
  return /^(°|deg|micro|in(ch)?(lb|oz|pound|hg|h2o)|ft|foot|lb|oz|pound|mmhg)/.test(name)
    ? SPELLINGS.get(name)
    : undefined;
}

/** The code for an SI name with any prefix. It is written out where its usual symbol is refused as ambiguous. */
function siUnit(name: string): string | undefined {
  const prefix = SI_PREFIXES.find((one) => name.startsWith(one.name));
  const rest = name.slice(prefix?.name.length ?? 0);
  const unit = SI_NAMES.get(rest) ?? SI_NAMES.get(rest.replace(/s$/, ''));
  if (unit === undefined) return undefined;
  const symbol = `${prefix?.symbol ?? ''}${unit}`;
  if (termUnit(symbol, false) === symbol) return symbol;
  return `${prefix ? `10*${prefix.power}.` : ''}${unit === 'C' ? 'A.s' : unit === 'F' ? 'A.s/V' : unit}`;
}

function termUnit(term: string, allowNames = true): string | undefined {
  if (AMBIGUOUS.has(term)) return undefined;
  const exact = EXACT_SPELLINGS.get(term);
  if (exact) return exact;
  // `pH` is the one everyday spelling that is also a prefixed SI symbol.
  if (term !== 'pH' && UCUM_SYMBOL.test(term)) return term;
  return SPELLINGS.get(term.toLowerCase()) ?? (allowNames ? siUnit(term.toLowerCase()) : undefined);
}

/** Maps each term of a product or quotient. What is in UCUM's brackets or braces, or has its underscore, stays as it is. */
function compoundUnit(text: string): string | undefined {
  const tokens =
    text
      .replace(
        /\b(square|sq|cubic|cu)[\s_.]+([a-z]+)/gi,
        (_, power: string, unit: string) => unit + (/^s/i.test(power) ? 2 : 3),
      )
      .replace(/[\s_]+per[\s_]+/gi, '/')
      .replace(/° /g, '°')
      .replace(/\s*([./*^])\s*/g, '$1')
      .replace(/\.(?=[/-])/g, '')
      .match(/\{[^}]*\}|[a-z]*\[[^\]]*\]|(?:a|mo|[a-z]?cal|bit)_[a-z]*|10[*^]|inh2o|[a-z°"]+|-?\d+|./gi) ??
    [];
  const isAlone = tokens.length === 1;
  const parts = tokens.map((token, at) => {
    const [before = '', after = ''] = [tokens[at - 1], tokens[at + 1]];
    if (token === '^') return '';
    if (/^[\s*_-]$/.test(token)) return /^[a-z°]/i.test(after) && before !== after ? '.' : undefined;
    if (!/^([a-z°"]+|inh2o)$/i.test(token)) return isAlone ? token : (TEMPERATURE_STEPS.get(token) ?? token);
    if (/^\d+$/.test(before)) return undefined;
    // `mPa.s` is the usual unit of viscosity, and no slip for MPa.
    const code = token === 'mPa' && tokens[at + 2] === 's' ? token : termUnit(token);
    if (code === undefined || isAlone || after.startsWith('{')) return code;
    if (!/[./]/.test(code)) return TEMPERATURE_STEPS.get(code) ?? code;
    return /^(\^|-?\d)/.test(after) ? undefined : `(${code.replace(/^\//, '1/')})`;
  });
  return parts.includes(undefined) ? undefined : parts.join('');
}
