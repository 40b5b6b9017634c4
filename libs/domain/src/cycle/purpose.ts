/** Words in a purpose that keep an approval from releasing its items. */
export interface PurposeWords {
  /** An approval for such a purpose releases nothing. */
  readonly nonReleasing: readonly string[];
  /** Once it is approved, an approval for such a purpose also holds its items, whatever else releases them. */
  readonly stopping: readonly string[];
}

export const DEFAULT_PURPOSE_WORDS: PurposeWords = {
  nonReleasing: ['scrap', 'obsolete', 'prototype'],
  stopping: ['scrap', 'obsolete', 'do not use'],
};

/** A text in lower case, with one space between words and no punctuation. */
export function plainWords(text: string | null | undefined): string {
  return (text ?? '')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

/** Letter case and spacing do not count. Punctuation does: `Rev 1.2` is not `Rev 1-2`. */
export function isSamePurpose(one: string | null | undefined, other: string | null | undefined): boolean {
  const plain = (text: string | null | undefined): string =>
    (text ?? '')
      .trim()
      .toLowerCase()
      .replace(/[\s_]+/g, ' ');
  return one === other || plain(one) === plain(other);
}

/** The first of `words` that a text holds as a word, also with an English ending: `scrap` is in `To be scrapped`, and not in `Scraper`. */
export function wordIn(text: string | null | undefined, words: readonly string[]): string | undefined {
  if (!text) return undefined;
  const spaced = ` ${plainWords(text)} `;
  return words.find((word) => {
    const plain = plainWords(word);
    const stem = plain.endsWith('e') ? plain.slice(0, -1) : `${plain}${plain.at(-1) ?? ''}`;
    const forms = [plain, `${plain}s`, `${stem}ed`, `${stem}ing`, `${stem}age`, `${plain}ed`, `${plain}ing`];
    return plain !== '' && forms.some((form) => spaced.includes(` ${form} `));
  });
}
