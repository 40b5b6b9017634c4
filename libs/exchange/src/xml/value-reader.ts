import {
  classIdOf,
  splitClassId,
  STANDARD_LIBRARY,
  timeAt,
  type Item,
  type LocalText,
  type Party,
  type Time,
} from '#domain';
import { partyFrom } from '../parties.js';
import type { RawText } from '../plcs/raw-approval.js';
import { itemTypeOf, type ItemKind } from '../plcs/vocabulary.js';
import type { ReadContext } from '../read-context.js';
import { trimmedItem } from '../terms/trimmed-item.js';
import type { XmlFile, XmlNode } from './xml-file.js';

const KINDS: Partial<Record<string, ItemKind>> = {
  Part: 'part',
  IndividualPart: 'individual',
  Document: 'document',
  Activity: 'activity',
  ActivityMethod: 'method',
};
const MAX_PROXY_DEPTH = 8;

/**
 * Reads the values that the AP239 and AP242 domain models share (classes, texts, dates, parties and items), in each
 * of the forms that they may take.
 */
export class XmlValueReader {
  constructor(
    readonly file: XmlFile,
    readonly context: ReadContext,
  ) {}

  /** Returns the id of the class or OWL individual in a select element, following references and proxies. */
  classAt(node: XmlNode | undefined, depth = 0): string | undefined {
    const target = node && depth < MAX_PROXY_DEPTH ? this.file.follow(node) : null;
    if (!target) return undefined;
    if (target.children.length === 0)
      return (
        target.attributes.id ??
        (target.name === 'ClassString' || target.name === 'ProxyString'
          ? target.text
          : classFromUri(target.text))
      );
    const inner = ['Class', 'Individual', 'Definition', 'PropertyType', 'Name', 'Proxy', 'StateDefinition']
      .map((name) => target.first(name))
      .find(Boolean);
    return inner
      ? this.classAt(inner, depth + 1)
      : target.first('Id')
        ? this.idOf(target)
        : this.classAt(target.children[0], depth + 1);
  }

  classesOf(node: XmlNode): string[] {
    return node.all('ClassifiedAs', 'Classification').flatMap((one) => this.classAt(one) ?? []);
  }

  rolesOf(node: XmlNode): string[] {
    return [
      ...this.classesOf(node),
      ...[this.classAt(node.first('Role'))].filter((role) => role !== undefined),
    ];
  }

  idOf(node: XmlNode): string | undefined {
    const id = node.first('Id')?.attributes.id ?? node.first('Id', 'Identifier')?.attributes.id;
    return id === '/NULL' ? undefined : id;
  }

  /** The texts in a Name or a Description. */
  textsIn(node: XmlNode | undefined): RawText[] {
    return (node?.children ?? []).flatMap((child): RawText[] => {
      if (child.name === 'Descriptor')
        return this.textsIn(child.first('Text')).map((text) => ({ ...text, roles: this.classesOf(child) }));
      const tag = [
        child.first('Language', 'LanguageCode')?.text ?? child.attributes.lang,
        child.first('Language', 'CountryCode')?.text,
      ]
        .filter(Boolean)
        .join('-');
      return [{ text: (child.first('Text') ?? child).text, language: tag || null, roles: [] }];
    });
  }

  textAt(node: XmlNode, name: string): LocalText | undefined {
    const [found] = this.textsIn(node.first(name));
    return found && { text: found.text, language: found.language };
  }

  /** Reads a time, as UTC if it has no offset. Returns undefined if the element is missing, and null if it is invalid. */
  timeAt(node: XmlNode | undefined): Time | null | undefined {
    if (!node) return undefined;
    const text = node.text.trim();
    const [, day = '', offset] =
      /^(\d{4}-\d\d-\d\d)T\d\d:\d\d:\d\d(?:\.\d+)?(Z|[+-]\d\d:\d\d)?$/.exec(text) ?? [];
    const moment =
      day > '1000' &&
      day < '9999-12-31' &&
      !Number.isNaN(Date.parse(day)) &&
      timeAt(Date.parse(day)).startsWith(day)
        ? Date.parse(offset ? text : `${text}Z`)
        : NaN;
    if (!Number.isNaN(moment)) return timeAt(moment);
    this.context.warn({
      code: 'date_invalid',
      message: `${node.name} '${text.slice(0, 40)}' is no time; it is left out`,
      line: node.line,
    });
    return null;
  }

  datesOn(node: XmlNode): { time: Time | null; roles: string[] }[] {
    return node
      .all('DateTimeAssignment')
      .map((one) => ({ time: this.timeAt(one.first('AssignedDate')) ?? null, roles: this.rolesOf(one) }));
  }

  party(node: XmlNode): Party {
    const { file } = this;
    const both = node.type === 'PersonInOrganization';
    const person = both ? file.require(node, 'AssociatedPerson') : node.type === 'Person' ? node : undefined;
    const organization = both ? file.require(node, 'AssociatedOrganization') : person ? undefined : node;
    const names = person?.first('PersonName') ? file.require(person, 'PersonName') : person;
    const components = names
      ?.all('FullName', 'PersonName')[0]
      ?.all('NameComponent', 'PersonNameComponent', 'NameValue', 'Text')
      .map(({ text }) => text)
      .join(' ');
    return partyFrom(
      person
        ? {
            id: this.idOf(person) ?? null,
            first: names?.first('FirstName')?.text ?? null,
            last: names?.first('LastName')?.text ?? components ?? null,
          }
        : null,
      organization
        ? { id: this.idOf(organization) ?? null, name: this.textAt(organization, 'Name')?.text ?? null }
        : null,
    );
  }

  /** Reads an object as an item. A version or a view takes the id and name of the product that contains it. */
  item(node: XmlNode): Item {
    const version = /View$|^DocumentDefinition$/.test(node.name) ? node.parent?.parent : node;
    const product =
      version?.name.endsWith('Version') && version.parent?.name === 'Versions' ? version.parent.parent : node;
    const kind = product && Object.hasOwn(KINDS, product.name) ? KINDS[product.name] : undefined;
    const versionId = (version && product !== node ? this.idOf(version) : undefined) ?? null;
    const named = kind && product ? product : node;
    const id =
      (kind || named.parent?.name === 'DataContainer' ? this.idOf(named) : undefined) ??
      `${this.context.key}#${node.place.ref}`;
    const name =
      (this.textAt(named, 'Name') ?? (kind === 'activity' ? this.textAt(named, 'Description') : undefined))
        ?.text ?? null;
    return trimmedItem({
      type: kind ? itemTypeOf(kind, versionId) : node.type.replace(/\B[A-Z]/g, '_$&').toLowerCase(),
      id,
      version: kind ? versionId : null,
      name,
    });
  }
}

/** Converts a class URI to a class id. OASIS's OWL classes are the standard library's classes under another URI. */
function classFromUri(text: string): string | undefined {
  const [, base, fragment] = /^(https?:[^#]*)#(.+)$/.exec(text.trim()) ?? [];
  if (base !== undefined && fragment !== undefined)
    return classIdOf(/oasis-open\.org\/plcs/.test(base) ? STANDARD_LIBRARY : base, fragment);
  const { library, name } = splitClassId(text);
  return text.trim() === '' ? undefined : classIdOf(library, name);
}
