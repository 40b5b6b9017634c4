/** An element to write. Null and undefined children are left out. */
export interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: Child[];
}

export type Child = Element | string | null | undefined | readonly Child[];

export function element(name: string, attributes: Element['attributes'], ...children: Child[]): Element {
  return { name, attributes, children };
}

/** Builds an element with no attributes, or returns null if it would be empty. */
export function optionalElement(name: string, ...children: Child[]): Element | null {
  return flatten(children).length === 0 ? null : element(name, {}, ...children);
}

function flatten(children: readonly Child[]): (Element | string)[] {
  return children.flatMap((child) =>
    child === null || child === undefined
      ? []
      : typeof child === 'string' || 'name' in child
        ? [child]
        : flatten(child),
  );
}

// eslint-disable-next-line no-control-regex
const UNWRITABLE = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

/**
 * Escapes text. XML 1.0 forbids most control characters, so they are replaced; the embedded metadata keeps the exact
 * text.
 */
function escapeText(text: string): string {
  return text
    .replace(UNWRITABLE, '\ufffd')
    .replace(/[&<>\t\n\r\x7f-\x9f\u2028]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function startTag({ name, attributes }: Element): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escapeText(value).replaceAll('"', '&#34;')}"`,
  );
  return `<${name}${written.join('')}>`;
}

export function serialize(one: Element, indent: string): string {
  const children = flatten(one.children);
  if (children.length === 0) return `${indent}${startTag(one).slice(0, -1)}/>\n`;
  const inside = children
    .map((child) => (typeof child === 'string' ? escapeText(child) : serialize(child, `${indent}  `)))
    .join('');
  return `${indent}${startTag(one)}${typeof children[0] === 'string' ? inside : `\n${inside}${indent}`}</${one.name}>\n`;
}
