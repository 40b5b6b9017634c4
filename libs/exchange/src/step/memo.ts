const MOST = 4096;

/** Remembers recent answers: files name the same few statuses, roles and people over and over. */
export function memo<Key, Answer>(): (key: Key, work: () => Answer) => Answer {
  const answers = new Map<Key, { answer: Answer }>();
  return (key, work) => {
    let known = answers.get(key);
    if (!known) {
      if (answers.size === MOST) answers.clear();
      known = { answer: work() };
      answers.set(key, known);
    }
    return known.answer;
  };
}
