import { hash } from 'node:crypto';
import type { Party } from '#domain';

export interface PersonNames {
  readonly id: string | null;
  readonly first: string | null;
  readonly last: string | null;
}

export interface OrganizationNames {
  readonly id: string | null;
  readonly name: string | null;
}

const PLACEHOLDER_TEXT =
  /^(|unspecified|not specified|unknown|undefined|none|nobody|n\/a|-+|\/null|\/ignore|\/unknown)$/i;
/** Placeholder names that ST-Developer writes. */
const PLACEHOLDER_PEOPLE = /^(mr\. president|vc60 box)$/i;
/** Open CASCADE fills in the exporting host's address and account. */
const HOST_ACCOUNT = /^IP[\d.]*,/;

/**
 * Converts a file's person or organization to a party. The id starts with `file:`, so it never equals a user's id:
 * only an admin can link the party to a user.
 */
export function partyFrom(person: PersonNames | null, organization: OrganizationNames | null): Party {
  const unlessPlaceholder = (text: string | null | undefined): string =>
    PLACEHOLDER_TEXT.test(text?.trim() ?? '') ? '' : (text?.trim() ?? '');
  const personName = [unlessPlaceholder(person?.first), unlessPlaceholder(person?.last)]
    .filter(Boolean)
    .join(' ');
  const organizationName = unlessPlaceholder(organization?.name);
  const name = personName || organizationName || (person ? '' : unlessPlaceholder(organization?.id));
  const placeholder =
    name === '' || PLACEHOLDER_PEOPLE.test(personName) || HOST_ACCOUNT.test(person?.id ?? '');
  // Ids are only hashed: two organizations may use the same one, and some are social security numbers.
  const identity = [organization?.id, organization?.name, person?.id, person?.first, person?.last].map(
    (text) => text?.trim() ?? '',
  );
  const digest = hash('sha256', JSON.stringify(identity)).slice(0, 12);
  return {
    id: `file:${[slug(organizationName), slug(personName), digest].filter(Boolean).join('.')}`,
    name: name || ((person?.last ?? organization?.name)?.trim() ?? ''),
    organization: organizationName || null,
    ...(placeholder && { placeholder }),
  };
}

function slug(name: string): string {
  const words =
    name
      .slice(0, 100)
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  return words.join('-').slice(0, 30);
}
