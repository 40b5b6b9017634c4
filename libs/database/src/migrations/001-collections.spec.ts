import { INDEXES } from './001-collections.js';

// The names are text here, so that renaming a symbol cannot change them along with the migration's keys.
const RELEASED = `
  cycles cycle_history cycle_outbox turns properties property_values property_history property_outbox
  classes webhooks templates libraries documents users tokens uploads batches batch_files blobs.files blobs.chunks
  returns imports notices chases receivers deliveries mailboxes parcels dead_letters`;

describe('the first migration', () => {
  it('indexes the collections under the names that were released', () => {
    expect(Object.keys(INDEXES)).toEqual(RELEASED.trim().split(/\s+/));
  });
});
