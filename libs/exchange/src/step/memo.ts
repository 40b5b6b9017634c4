const MAX_ENTRIES = 4096;

/** A small bounded cache. Files refer to the same few statuses, roles and people over and over. */
export function memo<Key, Value>(): (key: Key, compute: () => Value) => Value {
  const cache = new Map<Key, { value: Value }>();
  return (key, compute) => {
    let entry = cache.get(key);
    if (!entry) {
      if (cache.size === MAX_ENTRIES) cache.clear();
      entry = { value: compute() };
      cache.set(key, entry);
    }
    return entry.value;
  };
}
